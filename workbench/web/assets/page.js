import { button, errorView, findingsView, formsView, operationsView, sentenceView } from "./views.js";

const TYPING_PAUSE_MS = 400;
const POLL_MS = 1500;
const MOST_PARSES = 20; // the API's limit
const byId = (id) => document.getElementById(id);
const input = byId("text");
let latest = 0; // only the newest question's answer is shown
let revision = null;
let typing;

async function call(name, request) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) };
  const response = await fetch(`api/${name}`, request ? post : {}).catch(() => {
    throw new Error("The server does not answer. Is `pattarai serve` still running?");
  });
  const answer = await response.json().catch(() => ({ error: `The server failed with status ${response.status}.` }));
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function setText(text) {
  input.value = text;
  input.focus();
  ask();
}

async function viewsOf(text) {
  const [{ sentences }, { words }, checked] = await Promise.all([
    call("parse", { text, pictures: true }),
    call("analyse", { text }),
    call("spell", { text }).catch((error) => ({ error, findings: [] })), // a grammar need not have a spelling checker
  ]);
  const readingsOf = new Map(words.map(({ word, analyses }) => [word, analyses]));
  const characters = [...text]; // offsets count code points
  const correct = ({ start, end }, suggestion) =>
    setText([...characters.slice(0, start), suggestion, ...characters.slice(end)].join(""));
  const parsesOf = (sentence) => async (n) =>
    (await call("parse", { text: sentence.text, lines: true, pictures: true, n })).sentences[0].parses;
  return [
    ...(checked.findings.length ? [findingsView(checked.findings, correct)] : []),
    ...sentences.map((sentence) => sentenceView(sentence, readingsOf, parsesOf(sentence), MOST_PARSES)),
    ...(checked.error ? [errorView({ message: `Spelling was not checked. ${checked.error.message}` })] : []),
  ];
}

async function ask() {
  clearTimeout(typing);
  const [text, turn, results] = [input.value, ++latest, byId("results")];
  history.replaceState(null, "", `#${new URLSearchParams(text ? { text } : {})}`);
  results.ariaBusy = "true";
  const views = text.trim() ? await viewsOf(text).catch((error) => [errorView(error)]) : [];
  if (turn === latest) {
    results.replaceChildren(...views);
    results.ariaBusy = "false";
  }
}

async function generate() {
  const view = await call("generate", { analysis: byId("analysis").value }).then(formsView, errorView);
  byId("forms").replaceChildren(view);
}

async function follow() {
  let problems;
  try {
    const status = await call("status");
    problems = status.problems.length ? ["These results come from the last good build.", ...status.problems] : [];
    if (status.revision !== revision) {
      revision = status.revision;
      byId("workspace").textContent = status.workspace;
      byId("examples").replaceChildren(...status.examples.map((text) => button(text, () => setText(text))));
      ask();
      if (byId("forms").hasChildNodes()) generate();
    }
  } catch (error) {
    [problems, revision] = [[error.message], null];
  }
  const shown = problems.join("\n");
  if (byId("problems").textContent !== shown) Object.assign(byId("problems"), { textContent: shown, hidden: !shown });
  setTimeout(follow, POLL_MS);
}

for (const [id, action] of [["ask", ask], ["generate", generate]]) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}
input.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(ask, TYPING_PAUSE_MS);
});
input.addEventListener("keydown", (event) => {
  // An input method uses Enter to accept the letters that it has composed.
  if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    ask();
  }
});
byId("api").addEventListener("toggle", async () => {
  const view = await fetch("openapi.json").then((response) => response.json()).then(operationsView, errorView);
  byId("operations").replaceChildren(view);
}, { once: true });

const linkedText = () => new URLSearchParams(location.hash.slice(1)).get("text") ?? "";
addEventListener("hashchange", () => setText(linkedText()));
input.value = linkedText();
follow();
