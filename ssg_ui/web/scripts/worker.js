// Python, off the page's thread. The first message says what to load, and each later one is a call of `Tab`.

const HOME = "/ssg";

/** @param {Catalog["python"]} needs @returns {Promise<(method: string, given: string) => string>} */
async function boot({ libraries, at_once, on_demand, bytes }) {
  /** @param {string} name */
  const library = (name) => new URL(`../${libraries}/${name}`, import.meta.url).href;
  countDownloads(bytes);
  const zips = [new URL("ssg.zip", import.meta.url).href, ...at_once.map((name) => library(`${name}.zip`))];
  const [pyodide, ...archives] = await Promise.all([
    Promise.all([import(library("pyodide.js")), import(library("pyodide.asm.js"))]).then(([{ loadPyodide }, runtime]) =>
      loadPyodide({ indexURL: library(""), createPyodideModule: runtime.default, env: { PYTHONPATH: HOME } })),
    ...zips.map(async (url) => (await fetch(url)).arrayBuffer()),
  ]);
  /** @param {ArrayBuffer} archive */
  const unpack = (archive) => pyodide.unpackArchive(archive, "zip", { extractDir: HOME });
  archives.forEach(unpack);
  postMessage({ progress: ["loading", 0.85, 1] });
  pyodide.pyimport("importlib").invalidate_caches();
  pyodide.pyimport("ssg_ui.web.browser.boot").prepare(pyodide.toPy(on_demand), (/** @type {string} */ name) => unpack(fetchNow(library(`${name}.zip`))));
  const content = pyodide.FS.readFile(`${HOME}/content.json`, { encoding: "utf8" });
  const tab = pyodide.pyimport("ssg_ui.web.browser.tab").Tab(content, (/** @type {unknown[]} */ ...progress) => postMessage({ progress }));
  return (method, given) => tab.answer(method, given);
}

/** Pyodide fetches for itself. A file's name changes with its content, so whatever the cache has will do. @param {number} bytes */
function countDownloads(bytes) {
  const plainFetch = fetch;
  let loaded = 0;
  /** @param {Response} response */
  async function count(response) {
    const reader = response.body?.getReader();
    for (let part; reader && !(part = await reader.read()).done;) {
      loaded += part.value.length;
      postMessage({ progress: ["loading", 0.7 * Math.min(loaded / bytes, 1), 1] });
    }
  }
  globalThis.fetch = async (url) => {
    let response = await plainFetch(url, { cache: "force-cache" });
    if (!response.ok) response = await plainFetch(url, { cache: "reload" });
    if (!response.ok) throw fail(new Error(`${url} could not be fetched`));
    count(response.clone()).catch(fail);
    return response;
  };
}

/** An import cannot wait for a promise. @param {string} url @returns {ArrayBuffer} */
function fetchNow(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`${url} could not be fetched. Reload the page.`);
  return request.response;
}

/** @param {unknown} error */
function fail(error) {
  postMessage({ failed: String(error).trim().split("\n").at(-1) });
  return error;
}

onmessage = ({ data: needs }) => {
  const booted = boot(needs);
  booted.then(() => postMessage({ ready: true }), fail);
  onmessage = async ({ data: [method, given] }) => {
    const answer = await booted;
    try {
      postMessage({ answer: answer(method, given) });
    } catch (error) {
      console.error(error);
      if (error instanceof Error && error.name !== "PythonError") fail(error);
      else postMessage({ answer: JSON.stringify({ refusal: `That failed: ${String(error).trim().split("\n").at(-1)}` }) });
    }
  };
};
