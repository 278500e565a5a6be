"""A batch as one table: what varied, key results and check outcomes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calc.publish.jobs import Outcome
from calc.reading.case import Case
from calc.reading.model import Model
from calc.reading.overrides import parts_in_name
from calc.reading.quantities import Measured
from calc.reading.scenarios import as_text
from calc.reading.tree import Block
from calc.sheet import formats
from calc.sheet.checks import claim_label
from calc.sheet.items import status_label
from calc.sheet.language import current, tr

Cell = float | str | None


@dataclass(frozen=True)
class Varied:
    """One input of one scenario: its label, and its value as validated or else as typed."""

    label: str
    value: Cell


def varied(case: Case, tree: Block, key: str) -> Varied:
    """Looked up in the validated case, so that a default shows where a cell was left empty."""
    node: Any = case
    typed: Any = tree
    parts, labels = key.split("."), []
    while parts and node is not None:
        if isinstance(node, list):
            names = [getattr(item, "name", None) for item in node]
            used = parts_in_name(names, parts) or 1
            item, parts = ".".join(parts[:used]), parts[used:]
            position = int(item) - 1 if item.isdecimal() else len(node)
            index = names.index(item) if item in names else position
            labels.append(item)
            node, typed = (
                each[index] if isinstance(each, list) and index < len(each) else None
                for each in (node, typed)
            )
            continue
        part, parts = parts[0], parts[1:]
        fields = type(node).model_fields if isinstance(node, Model) else {}
        name = next((name for name, field in fields.items() if (field.alias or name) == part), None)
        typed = typed.get(part) if isinstance(typed, dict) else None
        labels.append(tr(fields[name].title or part) if name else part)
        node = getattr(node, name) if name else typed
    if isinstance(node, Model) and node.shorthand:
        node = getattr(node, node.shorthand)
    is_number = isinstance(node, int | float) and not isinstance(node, bool)
    return Varied(
        ", ".join([*labels, *parts]), node if is_number else None if typed is None else as_text(typed)
    )


def _input_column(key: str, found: Sequence[Varied]) -> dict[str, Any]:
    """Numbers in the unit of the first, if all are of one kind; else text."""
    values, label = [each.value for each in found], found[0].label
    measured = [value for value in values if isinstance(value, Measured)]
    if (
        any(isinstance(value, str) for value in values)
        or len({each.unit.kind or "ratio" for each in measured}) > 1
    ):
        texts = [
            f"{formats.number(value.number, 9, trim=True)} {value.unit.label}"
            if isinstance(value, Measured)
            else value
            for value in values
        ]
        return {"key": key, "label": label, "unit": "", "values": texts}
    if not measured:
        return {"key": key, "label": label, "unit": "", "values": values}
    unit = measured[0].unit
    numbers = [float(f"{unit.from_si(value):.12g}") if isinstance(value, float) else None for value in values]
    return {"key": key, "label": label, "unit": formats.unit_label(unit.label), "values": numbers}


def _general(name: str, outcome: Outcome) -> str:
    """The chosen pump's results line up under pumps.*, whichever pump it is."""
    chosen = next((each["value"] for each in outcome.headlines if each["name"] == "selected"), None)
    return re.sub(rf"^pumps\.{re.escape(str(chosen))}\.", "pumps.*.", name) if chosen else name


def _result_columns(outcomes: Sequence[Outcome]) -> list[dict[str, Any]]:
    """In the first scenario's units, since each report may follow its own."""
    columns: dict[str, dict[str, Any]] = {}
    units: dict[str, str] = {}
    for row, outcome in enumerate(outcomes):
        for each in outcome.headlines:
            key, value = _general(each["name"], outcome), each["value"]
            if isinstance(value, str) and key.endswith("selected") and "selection" in outcome.failed:
                # Its text says that the pump was rejected.
                value = each["text"]
            unit = "" if isinstance(value, str) else units.setdefault(key, each["unit"])
            if key not in columns:
                columns[key] = {
                    "key": key,
                    "label": each["label"],
                    "unit": formats.unit_label(unit),
                    "values": [None] * len(outcomes),
                }
            columns[key]["values"][row] = value if isinstance(value, str) else formats.shown(value, unit)
    return list(columns.values())


def _verdict(outcome: Outcome) -> str:
    statuses = {status for name, (status, _) in outcome.checks.items() if not name.startswith("claims.")}
    if outcome.error:
        return tr("Erro")
    if "fail" in statuses:
        return status_label("fail", current.language)
    return (
        tr("Atende, com itens não avaliados")
        if statuses == {"pass", "not_evaluated"}
        else status_label(next(iter(statuses), ""), current.language)
    )


def comparison_parameters(
    names: Sequence[str], inputs: Mapping[str, Sequence[Varied]], outcomes: Sequence[Outcome]
) -> dict[str, Any]:
    """The data of the comparison notebook. Each column has a value for each scenario, in its unit."""
    scenarios = [
        {
            "name": name,
            "verdict": _verdict(outcome),
            "failed": [outcome.checks[each][1] for each in outcome.failed if not each.startswith("claims.")],
            "error": outcome.error,
            "files": outcome.files,
        }
        for name, outcome in zip(names, outcomes, strict=True)
    ]
    columns = [_input_column(key, found) for key, found in inputs.items()]
    # The design flow is a result too, and would stand twice.
    typed = {
        each["key"] for each in columns if not any(isinstance(value, str | None) for value in each["values"])
    }
    results = [each for each in _result_columns(outcomes) if each["key"] not in typed]
    return {"scenarios": scenarios, "varied": columns, "results": results}


def summary_rows(comparison: Mapping[str, Any], outcomes: Sequence[Outcome]) -> list[list[Cell]]:
    """The same data as a spreadsheet, with a column for each check."""
    columns = [*comparison["varied"], *comparison["results"]]
    statuses = [
        {_general(name, each): status for name, (status, _) in each.checks.items()} for each in outcomes
    ]
    checks = list(dict.fromkeys(name for each in statuses for name in each))
    header: list[Cell] = [
        tr("Cenário"),
        *(f"{each['label']} [{each['key']}]" + f" ({each['unit']})" * bool(each["unit"]) for each in columns),
        tr("Situação"),
        *(f"{tr('Verificação')} [{name}]" for name in checks),
        tr("Avisos"),
        tr("Relatório"),
        tr("Erro"),
    ]

    def label(name: str, status: str) -> str:
        return claim_label(status) if name.startswith("claims.") else status_label(status, current.language)

    rows = [
        [
            scenario["name"],
            *(each["values"][row] for each in columns),
            scenario["verdict"],
            *(label(name, found[name]) if name in found else None for name in checks),
            None if outcome.error else outcome.warnings,
            next(iter(outcome.files), None),
            outcome.error,
        ]
        for row, (scenario, found, outcome) in enumerate(
            zip(comparison["scenarios"], statuses, outcomes, strict=True)
        )
    ]
    return [header, *rows]
