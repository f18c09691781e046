// Sending a component's requests to Streamlit, without undoing what the user does elsewhere on the page meanwhile.

const LEAVING_MS = 10000;

const traffic = (document.ssgTraffic ??= watchLinks());

// A request sent after a click on another page's link would carry the old page's name, and Streamlit would then
// show that page under the new address.
function watchLinks() {
  const times = { leaving: -Infinity };
  document.addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-testid*=Nav]");
    if (link && link.pathname !== location.pathname && !event.ctrlKey && !event.metaKey) times.leaving = performance.now();
  }, true);
  return times;
}

// Streamlit batches changes until a timer fires, and reruns only the fragment of the first. A click that joined our
// batch would be lost, so fire that timer at once. Returns false if `change` joined a batch that was already open.
function sentAlone(change) {
  const original = window.setTimeout;
  const due = [];
  window.setTimeout = (work, delay, ...rest) => (delay === 0 ? void due.push(work) : original(work, delay, ...rest));
  try {
    change();
  } finally {
    window.setTimeout = original;
  }
  for (const work of due) work();
  return due.length > 0;
}

// A function that sends a request for `root`, unless the user has left its page since it appeared.
export function sender(root, setStateValue) {
  root.appeared ??= performance.now();
  return function send(request, repeated = false) {
    if (!root.isConnected) return;
    const leaving = traffic.leaving > root.appeared && performance.now() - traffic.leaving < LEAVING_MS;
    if (leaving) setTimeout(send, 250, request, repeated);
    else if (!sentAlone(() => setStateValue("request", request)) && !repeated) setTimeout(send, 0, request, true);
  };
}
