// Sending a component's requests to Streamlit. One that is sent after a click on another page's link would
// carry the old page's name, and Streamlit would then show that page under the new address.

const LEAVING_MS = 10000;
const FLUSH_MS = 50; // Streamlit sends a request a moment after it is given one.

const traffic = (document.ssgTraffic ??= watchLinks());

function watchLinks() {
  const times = { sent: -Infinity, leaving: -Infinity };
  document.addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-testid*=Nav]");
    if (!link || link.pathname === location.pathname || event.ctrlKey || event.metaKey) return;
    times.leaving = performance.now();
    if (times.leaving - times.sent > FLUSH_MS) return;
    event.preventDefault();
    event.stopPropagation();
    setTimeout(() => link.click(), FLUSH_MS);
  }, true);
  return times;
}

// A function that sends a request for `root`, unless the user has left its page since it appeared.
function sender(root, setStateValue) {
  root.appeared ??= performance.now();
  return function send(request) {
    if (!root.isConnected) return;
    const now = performance.now();
    if (traffic.leaving > root.appeared && now - traffic.leaving < LEAVING_MS) return void setTimeout(send, 250, request);
    traffic.sent = now;
    setStateValue("request", request);
  };
}
