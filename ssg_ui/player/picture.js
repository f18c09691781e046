// Streamlit's host for one scene on its own. A click on a node goes back to Python.

export default function ({ parentElement, data, setTriggerValue }) {
  if (!parentElement.stage) {
    const events = { click: (id) => id != null && parentElement.clicked?.("click", id) };
    parentElement.stage = new Stage(events, { largest: 1.2 });
    parentElement.append((parentElement.root = html("div", { class: "ssg alone" }, parentElement.stage.element)));
  }
  const { root, stage } = parentElement;
  parentElement.clicked = data.clickable ? setTriggerValue : null;
  root.style.height = `${data.height}px`;
  stage.svg.setAttribute("aria-label", data.label);
  followTheme(root);
  stage.draw(data.scene, 0, data.fractions);
}
