// The exported site's Python: Pyodide, python-flint and exactid, from the folder python/.

const address = (name) => new URL(`python/${name}`, import.meta.url).href;

// Every download passes through here, to be counted, and because some hosts mislabel .wasm.
function watchDownloads(total, fail) {
  const plainFetch = self.fetch;
  let received = 0;
  self.fetch = async (resource, options) => {
    const name = String(resource.url ?? resource).split("/").pop();
    const reply = await plainFetch(resource, { ...options, cache: "no-cache" }).catch(() => null);
    if (!reply?.ok) throw fail(`python/${name} could not be loaded from this site`);
    const counter = new TransformStream({
      transform(chunk, stream) {
        if (received < total) {
          received += chunk.length;
          if (received < total) postMessage({ loading: "Loading Python", fraction: received / total });
          else postMessage({ loading: "Starting Python" });
        }
        stream.enqueue(chunk);
      },
    });
    const headers = name.endsWith(".wasm") ? { "Content-Type": "application/wasm" } : {};
    return new Response(reply.body.pipeThrough(counter), { headers });
  };
}

async function start({ wheels, bytes }) {
  postMessage({ loading: "Loading Python", fraction: 0 });
  watchDownloads(bytes, (failure) => {
    postMessage({ failure }); // Pyodide would only log it, and wait for ever.
    return new Error(failure);
  });
  const [{ loadPyodide }, { default: createPyodideModule }, own] = await Promise.all([
    import(address("pyodide.js")),
    import(address("pyodide.asm.js")),
    fetch(address("exactid.zip")).then((reply) => reply.arrayBuffer()),
  ]);
  const pyodide = await loadPyodide({ indexURL: address(""), createPyodideModule });
  await pyodide.loadPackage(wheels.map(address));
  pyodide.unpackArchive(own, "zip");
  return { pyodide, answer: pyodide.pyimport("exactid.playground.answers").answer };
}

let started;

self.onmessage = async ({ data: { python, request } }) => {
  try {
    const { pyodide, answer } = await (started ??= start(python));
    const work = () => {
      postMessage({ working: true });
      postMessage({ reply: answer(request) });
    };
    try {
      work();
    } catch (error) {
      if (error.type !== "ModuleNotFoundError") throw error;
      postMessage({ loading: "Loading SymPy" }); // Few answers need it.
      await pyodide.loadPackage(python.late.map(address));
      work();
    }
  } catch (error) {
    console.error(error);
    const cause = String(error.message ?? error).trim().split("\n").pop();
    postMessage({ failure: `Python stopped without an answer (${cause})` });
  }
};
