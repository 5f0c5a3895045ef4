"""Checks on a grammar as a whole, for names that lead nowhere."""

from ..core.errors import Place, Problems, did_you_mean
from .features import FRAMES
from .model import HEAD, PREDICATE, Grammar, Rule, WordError, WordRule, is_shown
from .source import Source


def check_names(grammar: Grammar, source: Source, problems: Problems) -> None:
    made: dict[str, Place] = {word.name: word.place for word in reversed(grammar.words)}
    made |= {rule.mother: rule.place for rule in reversed(grammar.rules)}
    roles = {element.role for rule in grammar.rules for element in rule.elements}

    def expect(known: set[str], what: str, statement_place: Place, name: str) -> None:
        if name not in known:
            problems.warn(statement_place, f"no rule makes the {what} '{name}'", did_you_mean(name, known))

    categories = set(made)
    for statement, (_, names, _, written_role, sink) in source.within("rule", "element"):
        refused, role = written_role.children if written_role else (None, None)
        if refused and not any(slot.role == role for slots in grammar.frames.values() for slot in slots):
            message = f"no frame has the role '{role}', so none can refuse it"
            problems.warn(statement.place(role), message, "Put the role in a frame, or take out the '!'.")
        for name in names.children:
            expect(categories, "category", statement.place(name), name)
        if sink:
            expect(set(filter(is_shown, categories)), "shown phrase", statement.place(sink), sink)
        if role and not any(role in relation.target.names for relation in grammar.relations) and grammar.relations:
            is_head = any(e.head and e.role == role for rule in grammar.rules for e in rule.elements)
            if not is_head:
                hint = f"CoNLL-U will call it 'dep'. Add: relation RELATION for {role}"
                problems.warn(statement.place(role), f"the role '{role}' has no relation", hint)
    for statement, names in source.within("preference relation link", "alternatives"):
        for name in names:
            expect(categories | roles, "category or role", statement.place(name), name)
    for statement, names in source.within("clause fragment", "names"):
        for name in names:
            expect(categories, "category", statement.place(name), name)
    for statement, (role, _) in source.within("frame change", "slot"):
        expect(roles, "role", statement.place(role), role)
    linked = {path.removeprefix(f"{HEAD}.") for link in grammar.links for path in link.gaps}
    for statement, names in source.within("argument", "names"):
        for name in names:
            expect(roles | linked, "role", statement.place(name), name)
    for statement, (_, gaps, fillers) in source.each("link"):
        for path in [*gaps.children, *fillers.children]:
            known = {*roles, *grammar.argument_roles, HEAD, PREDICATE}
            expect(known, "role", statement.place(path), path.removeprefix(f"{HEAD}."))
    for statement, (name,) in source.each("goal"):
        expect(categories, "category", statement.place(name), name)

    reachable = [grammar.start]
    for mother in reachable:
        daughters = (e.categories for rule in grammar.rules if rule.mother == mother for e in rule.elements)
        reachable += {name for names in daughters for name in names}.difference(reachable)
    for name, place in made.items():
        if name not in reachable and grammar.start in made:
            message = f"the category '{name}' cannot be reached from {grammar.start}"
            problems.warn(place, message, "Use it as a daughter in some rule, or remove it.")


def check_preferences(grammar: Grammar, problems: Problems) -> None:
    weighed: list[Rule | WordRule | WordError] = [*grammar.rules, *grammar.words, *grammar.word_errors]
    used = {mark.name for statement in weighed for mark in statement.marks}
    for preference in grammar.preferences:
        if preference.target is None and preference.mark.name not in used:
            hint = f"Add `@ {preference.mark.name}` to a rule, or say after a colon where it applies."
            problems.warn(preference.place, f"no rule uses the preference '{preference.mark.name}'", hint)


def check_sinks(grammar: Grammar, problems: Problems) -> None:
    """A daughter can be shown only inside a phrase that the rule's head is, or is built on."""
    built_on: dict[str, set[str]] = {}
    for rule in grammar.rules:
        built_on.setdefault(rule.mother, set()).update(name for e in rule.elements if e.head for name in e.categories)
    for rule in (rule for rule in grammar.rules if any(element.sink for element in rule.elements)):
        heads = [name for element in rule.elements if element.head for name in element.categories]
        for name in heads:
            heads += built_on.get(name, set()).difference(heads)
        phrases = sorted(name for name in heads if name in built_on and is_shown(name))
        for sink in (e.sink for e in rule.elements if e.sink in grammar.categories and e.sink not in phrases):
            hint = f"The head's phrases are {', '.join(phrases)}." if phrases else "Take it out."
            problems.warn(rule.place, f"'>{sink}' does nothing: the head of '{rule.name}' has no such phrase", hint)


def check_frames(grammar: Grammar, problems: Problems) -> None:
    """A head that does not carry `frames` allows anything, so a category that is left out turns the frames off."""
    if not grammar.frames:
        return
    field = next(feature.field for feature in grammar.features if feature.name == FRAMES)
    governed = {slot.role for slots in grammar.frames.values() for slot in slots}
    governing = [rule for rule in grammar.rules if any(e.role in governed and not e.head for e in rule.elements)]
    heads = [name for rule in governing for element in rule.elements if element.head for name in element.categories]
    if heads and not any(grammar.categories[name].carried & field for name in heads):
        hint = f"Add it to the verb and to each of its phrases: category {heads[0]}: {FRAMES}"
        problems.warn(governing[0].place, f"the frames do nothing, since {heads[0]} does not carry '{FRAMES}'", hint)
