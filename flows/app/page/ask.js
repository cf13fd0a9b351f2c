// Talking to the workbench. Paths are relative, so each carries the token of the page's address.

const GONE = "The workbench has stopped. Start it again: what you typed before that is kept.";

async function ask(path, { method = "GET", query, json, body, keepalive } = {}) {
  const address = query ? `${path}?${new URLSearchParams(query)}` : path;
  const sent = json ? { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(json), keepalive } : { method, body };
  const response = await fetch(address, sent).catch(() => Promise.reject(new Error(GONE)));
  const answer = await response.json().catch(() => null);
  if (response.ok) return answer;
  throw Object.assign(new Error(answer?.error ?? `The workbench could not do that (status ${response.status}).`), { status: response.status });
}

const errorBox = (message, ...more) => el("div", { class: "error", role: "alert" }, el("p", {}, message), more);

// Shows the run's progress in the box, then loads its results at that address. Throws if it fails. With no request, it
// follows the run that is under way.
async function runAndReload(box, request, address, said) {
  if (request) await ask("run", { json: request });
  const [bar, step] = [el("progress", { max: 1, value: 0, "aria-label": "Progress of the run" }), el("span", { role: "status" }, "Starting")];
  box.replaceChildren(el("p", { class: "running" }, bar, step));
  let status;
  do {
    await new Promise((done) => setTimeout(done, 200));
    status = await ask("run");
    [bar.value, step.textContent] = [status.share, `${status.steps.at(-1) ?? "Starting"} …`];
  } while (status.running);
  if (status.error) throw new Error(status.error);
  sessionStorage.setItem("ran", JSON.stringify({ notices: [said, ...status.notices].filter(Boolean), findings: !said, told: status.causes_told }));
  history.replaceState(null, "", address);
  location.reload();
  await new Promise(() => {});
}
