// Streamlit calls this on every rerun. The player lives on the parent element, so zoom and position survive.

export default function ({ parentElement, data: bytes, setStateValue }) {
  const data = JSON.parse(new TextDecoder().decode(bytes));
  const player = (parentElement.player ??= new Player(parentElement));
  player.source.send = sender(player.root, setStateValue);
  player.root.dataset.fit = data.fit;
  followTheme(player.root);
  player.receive(data);
}
