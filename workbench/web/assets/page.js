import { button, element, errorView, findingsView, formsView, operationsView, sentenceView } from "./views.js";

const TYPING_PAUSE_MS = 400;
const POLL_MS = 1500;
const MOST_PARSES = 20; // the API's limit
const MOST_TYPED = 2000; // and its limit on romanised text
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
  byId("offers").replaceChildren();
  ask();
}

// Offers the language's words for the Latin word before the caret. Taking one also converts the words before it.
async function offer() {
  const [whole, caret] = [input.value, input.selectionEnd];
  const text = whole.slice(0, caret);
  const isInWord = /\p{Script=Latin}$/u.test(text) && !/^\p{L}/u.test(whole.slice(caret));
  const answer = isInWord ? await call("typed", { text, unfinished: true }).catch(() => null) : null;
  if (whole !== input.value) return;
  const take = (word) => {
    const start = answer.text.slice(0, -answer.offers[0].length) + word;
    setText(start + whole.slice(caret));
    input.setSelectionRange(start.length, start.length);
  };
  const buttons = (answer?.offers ?? []).map((word) => button(word, () => take(word)));
  const hint = element("span", { className: "faint" }, "Tab takes the first.");
  byId("offers").replaceChildren(...buttons, ...(buttons.length ? [hint] : []));
}

async function viewsOf(given) {
  const mayBeRomanised = /\p{Script=Latin}/u.test(given) && given.length <= MOST_TYPED;
  const { text, how } = mayBeRomanised ? await call("typed", { text: given }) : { text: given };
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
    ...(how ? [element("p", { className: "faint" }, `Read as romanised (${how}): `, button(text, () => setText(text)))] : []),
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
  byId("offers").replaceChildren();
  offer();
});
input.addEventListener("keydown", (event) => {
  // An input method uses Enter to accept the letters that it has composed.
  if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    ask();
  } else if (event.key === "Tab" && !event.shiftKey && byId("offers").firstChild) {
    event.preventDefault();
    byId("offers").firstChild.click();
  } else if (event.key === "Escape") {
    byId("offers").replaceChildren();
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
