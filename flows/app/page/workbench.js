// Gives the dashboard its powers.

const HEARTBEAT_MS = 60_000; // a workbench with no terminal ends when no page is open
let filesPage;

const orError = (draw) => (...given) => draw(...given).catch((error) => [errorBox(error.message)]);

powers.pages.files = { title: "Files", draw: orError(async (data) => (filesPage = new FilesPage(data)).parts()) };
powers.pages.enter = { draw: orError((_, view) => formPage(view)) };
powers.sheet = (bridge) => ask("sheet", { query: { number: bridge.structure_number, state: bridge.state ?? "" } });
powers.plan = (budget) => ask("plan", { query: { budget } }).catch(() => null);
powers.actions = (_, bridge) => el("p", { class: "back" }, el("a", { class: "main button", href: linkTo({ view: "enter", kind: "", row: "" }) }, bridge.basis === "screening" ? "Enter its plans" : "Edit its details"));

function afterRun(data) {
  const ran = JSON.parse(sessionStorage.getItem("ran"));
  sessionStorage.removeItem("ran");
  if (!ran || !data) return;
  const found = data.findings.filter((group) => !ran.told.includes(group.cause)).slice(0, 3).map((group) => `${plural(group.count_all, group.severity)}, ${group.cause}: ${group.examples[0].message}`);
  const box = el("div", { id: "ran", class: "changed", role: "status" },
    button("Close", () => box.remove(), { class: "link" }),
    ran.notices.map((notice) => el("p", {}, notice)),
    ran.findings && [el("p", {}, `${plural(data.run.rows_accepted, "bridge")} read. `, found.length ? el("a", { href: "#view=quality" }, "See every finding") : "Nothing wrong was found in them."), bullets(found)]);
  document.querySelector("main").prepend(box);
  window.addEventListener("hashchange", () => box.remove(), { once: true });
}

async function stop() {
  await ask("stop", { method: "POST" }).catch(() => {});
  document.body.replaceChildren(el("main", {}, el("h1", {}, "The workbench has stopped"), el("p", {}, "Your results and all that you typed are kept. You can close this page.")));
}

powers.start = async (data) => {
  document.querySelector("header").append(button("Stop", stop, { id: "stop", title: "Stop the workbench" }));
  setInterval(() => ask("run").catch(() => {}), HEARTBEAT_MS);
  // A file that misses the page would otherwise open in its place.
  window.ondragover = (event) => event.preventDefault();
  window.ondrop = (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    if (document.getElementById("drop")?.checkVisibility()) filesPage.drop([...event.dataTransfer.files]);
  };
  afterRun(data);
  if ((await ask("run")).running) {
    const box = el("div", { class: "card" });
    document.querySelector("main").prepend(box);
    runAndReload(box, null, location.hash || "#").catch((error) => box.replaceChildren(errorBox(error.message)));
  }
  if (data) return;
  const page = document.getElementById("page");
  document.getElementById("subtitle").textContent = "No results yet";
  page.replaceChildren(...(await powers.pages.files.draw(null)).flat());
  page.hidden = false;
  document.body.dataset.drawn = location.hash;
};
