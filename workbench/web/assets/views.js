// Answers of the API as elements. Text goes in only as text, never as markup.

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat());
  return made;
}

export const button = (label, onclick) => element("button", { type: "button", onclick }, label);
export const errorView = (error) => element("p", { className: "error", role: "alert" }, error.message);
const cell = (className, ...children) => element("td", { className }, ...children);

function table(className, headings, groups) {
  const head = element("thead", {}, element("tr", {}, headings.map((text) => element("th", {}, text))));
  const bodies = groups.map((rows) => element("tbody", {}, rows));
  return element("div", { className: "scroll" }, element("table", { className }, headings.length ? head : [], bodies));
}

export function findingsView(findings, correct) {
  const rows = findings.map((finding) => [
    element("tr", {},
      element("th", {}, finding.word),
      cell("", finding.suggestions.map((suggestion) => button(suggestion, () => correct(finding, suggestion)))),
      cell("faint", `${finding.kind}: ${finding.message}`)),
  ]);
  return element("section", {}, element("h3", {}, "Spelling and grammar"), table("findings", [], rows));
}

const leavesOf = (node) => (node.children ? node.children.flatMap(leavesOf) : [node]);

function readingsView(parse, readingsOf) {
  const leaves = leavesOf(parse.tree).filter((leaf) => leaf.upos !== "PUNCT").sort((a, b) => a.position - b.position);
  const groups = leaves.map((leaf) => {
    const known = readingsOf.get(leaf.form) ?? [];
    // The parser can choose a guess that the analyser would not list.
    const readings = known.some((reading) => reading.analysis === leaf.analysis) ? known : [leaf, ...known];
    return readings.map((reading, index) => {
      const chosen = reading.analysis === leaf.analysis;
      const remark = reading.guessed ? " (guess)" : "value" in reading ? ` = ${reading.value}` : "";
      const features = Object.entries(reading.feats ?? {}).map((pair) => pair.join("=")).join(" ");
      return element("tr", { className: chosen ? "chosen" : "" },
        element("th", {}, index ? "" : leaf.form),
        cell("", chosen ? "✓" : ""),
        cell("", reading.analysis.split(/(?=\|)/).flatMap((part) => [part, element("wbr")]), remark),
        cell("", reading.upos),
        cell("features", features));
    });
  });
  return table("readings", ["word", "in tree", "analysis", "UPOS", "features"], groups);
}

// `fetchParses(n)` gives the sentence's best n parses, which are asked for only as the reader steps through them.
export function sentenceView(sentence, readingsOf, fetchParses, mostParses) {
  const section = element("section", { className: "sentence" });
  let { parses } = sentence;
  let last = Math.min(sentence.count, mostParses) - 1;

  async function step(rank, label) {
    try {
      if (rank >= parses.length) parses = await fetchParses(Math.min(rank + 3, mostParses));
      if (rank >= parses.length) last = rank = parses.length - 1;
      show(rank);
      [...section.querySelectorAll("button")].find((each) => each.textContent === label)?.focus();
    } catch (error) {
      section.append(errorView(error));
    }
  }

  function stepper(label, rank) {
    return Object.assign(button(label, () => step(rank, label)), { disabled: rank < 0 || rank > last });
  }

  function show(rank) {
    const parse = parses[rank];
    const picture = new DOMParser().parseFromString(parse.svg, "image/svg+xml").documentElement;
    const place = `parse ${rank + 1} of ${sentence.count.toLocaleString("en")}, weight ${parse.score}`;
    const steps = [stepper("Previous", rank - 1), stepper("Next", rank + 1), element("span", { className: "faint" }, place)];
    const word = (position) => sentence.tokens[position - 1];
    const subjects = parse.subjects.map(({ predicate, subject }) =>
      element("div", { className: "faint" }, `subject of ${word(predicate)}: ${subject ? word(subject) : "none written"}`));
    section.replaceChildren(
      element("h2", {}, sentence.text),
      ...(sentence.limit ? [errorView({ message: sentence.limit })] : []),
      element("div", { className: "row" }, sentence.count > 1 ? steps : []),
      element("figure", {}, picture),
      ...subjects,
      element("h3", {}, "Readings"),
      readingsView(parse, readingsOf));
  }

  show(0);
  return section;
}

export function formsView({ forms, analyses, guessed }) {
  if (!forms.length) return element("p", { className: "faint" }, "No form has these labels.");
  const row = (form, index) =>
    element("tr", {}, element("th", {}, form), cell("faint", analyses[index], guessed ? " (guess)" : ""));
  return table("", [], [forms.map(row)]);
}

export function operationsView(description) {
  const groups = Object.entries(description.paths).map(([path, { get }]) => [
    element("tr", {},
      element("th", {}, path),
      cell("", (get.parameters ?? []).map((field) => field.name + (field.required ? "" : "?")).join(", ")),
      cell("faint", get.description)),
  ]);
  return table("", ["address", "fields", "answer"], groups);
}
