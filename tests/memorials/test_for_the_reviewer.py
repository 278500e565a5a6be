"""Citations, the engineer's units, and the page to buy from."""

import re

import pytest
from harness import LINE, WATER, changed, example, refusal, run

from calc.publish.manuscript import compose

IN_LITRES = changed(LINE, {"flow": "10 L/s", "discharge.pipes.1.pressure_rating": "75 mca"})
CURVE = {
    "flow": ["0 m³/h", "20 m³/h", "40 m³/h", "60 m³/h"],
    "head": ["30 m", "28 m", "23 m", "14 m"],
    "efficiency": ["0 %", "55 %", "70 %", "55 %"],
    "npshr": ["1 m", "2 m", "3 m", "5 m"],
}


def purchase(ours):
    return ours.text.partition("Especificação para compra")[2]


def test_the_report_follows_the_inputs_units_and_the_results_stay_si():
    ours, stated = (
        run(IN_LITRES),
        run(changed(IN_LITRES, {"document.units": {"flow": "m³/h", "pressure": "bar"}})),
    )
    assert "m³/h" not in ours.text and "10,00 L/s" in purchase(ours) and "≤ 75 mca" in ours.text
    assert "36,00 m³/h" in purchase(stated) and "≤ 7,355 bar" in stated.text
    assert ours.report.results == stated.report.results
    assert ours.report.results["flow"] == {"value": pytest.approx(0.01), "unit": "m³/s"}


def test_axes_follow_them_too():
    drawn = b"".join(compose(run(IN_LITRES, figures=True).notebook).pictures.values()).decode()
    assert "(L/s)" in drawn and "m³/h" not in drawn


@pytest.mark.parametrize(
    ("unit", "lowest_class", "label", "text"),
    [("kPa", "98,1", "196", "196,13"), ("MPa", "0,0981", "0,196", "0,1961")],
)
def test_a_networks_maps_and_tables_follow_them_too(unit, lowest_class, label, text):
    nodes = [
        {"name": "R", "elevation": "0 m", "pressure": "20 mca", "x": "0 m", "y": "0 m"},
        {"name": "A", "elevation": "0 m", "demand": "5 L/s", "x": "100 m", "y": "0 m"},
    ]
    pipe = {"length": "100 m", "inner_diameter": "75 mm", "material": "pvc"}
    network = {"notebook": "pipe_network", "fluid": WATER, "nodes": nodes}
    network |= {
        "links": [{"name": "T", "from": "R", "to": "A"} | pipe],
        "document": {"units": {"pressure": unit}},
    }
    ours = run(network, figures=True)
    manuscript = compose(ours.notebook)
    drawn = b"".join(manuscript.pictures.values()).decode()
    assert f"&lt; {lowest_class} {unit}" in drawn and "mca" not in drawn
    assert f">{label}<" in drawn
    # With no demand, A has the reservoir's 20 mca.
    assert all(each in str(manuscript.annexed) for each in (f"P. est. ({unit})", text))
    assert ours.text.count(f"| {text} |") >= 2
    assert ours.report.attachments["design"][1][12] == pytest.approx(20)


def test_a_substitution_has_units_and_no_term_that_is_zero():
    step = re.search(r"\*\*Altura estática.*?\$\$(.*?)\$\$", run(LINE).text, re.S)[1]
    assert "= 21,text{m} - 1,text{m} = text{20,00}" in step


def test_the_engineers_references_and_sources_are_printed():
    standard = "ASSOCIAÇÃO DE EXEMPLO. Norma 1: estações elevatórias. 2020."
    document = {"references": [standard], "sources": {"velocity_limits.discharge": "Norma 1, item 4"}}
    ours = run(LINE | {"document": document, "velocity_limits": {"discharge": "2 m/s"}})
    assert ours.report.checks["discharge.velocity"]["origin"] == "Norma 1, item 4"
    listed = compose(ours.notebook).markdown.replace("\\", "").partition("## Referências")[2]
    assert 0 < listed.index(standard) < listed.index("HYDRAULIC INSTITUTE")


def test_a_source_for_a_key_that_is_not_stated_is_refused():
    assert "is not a key that this file states" in refusal(
        LINE | {"document": {"sources": {"npsh_margin": "x"}}}
    )


def test_the_page_to_buy_from_agrees_with_the_results():
    ours = run(changed(IN_LITRES, {"pumps": [{"name": "P", "curve": CURVE, "standby": 1}]}))
    usable = int(100 * (ours["pumps.P.npsh_available"] - 0.6)) / 100
    for words in (
        "1 em operação e 1 de reserva",
        f"até {usable:.2f} m".replace(".", ","),
        "7,5 cv",
        "100 m: PVC",
    ):
        assert words in purchase(ours)
    assert "Reservatório hidropneumático" in purchase(example("water_supply"))


def test_a_design_that_fails_has_nothing_to_buy():
    ours = run(changed(LINE, {"discharge.pipes.1.pressure_rating": "1 bar"}))
    assert "nada deve ser comprado" in ours.text and not purchase(ours)


def test_valves_and_the_disperser_are_bought_too():
    rinse = example("cip_rinse")
    assert f"Kv = {rinse['links.6-8.kv'] * 3600:.1f}".replace(".", ",") in purchase(rinse)
    dosing = purchase(run("molasses", "disperser.hole_diameter=2,1 mm"))
    assert "58 furos de 2,1 mm" in dosing and "Válvula de alívio" in dosing
    network = {
        "notebook": "pipe_network",
        "fluid": {"name": "water", "temperature": "20 °C"},
        "nodes": [
            {"name": "R", "elevation": "45 m", "pressure": "0 Pa"},
            {"name": "A", "elevation": "0 m"},
            {"name": "B", "elevation": "0 m", "demand": "2 L/s"},
        ],
        "links": [
            {
                "name": "T",
                "from": "R",
                "to": "A",
                "length": "10 m",
                "inner_diameter": "50 mm",
                "material": "pvc",
            },
            {"name": "V", "from": "A", "to": "B", "valve": {"type": "prv", "setting": "20 mca"}},
        ],
    }
    assert re.search(r"Válvula V.*20 mca", purchase(run(network)))


def test_each_way_of_running_has_its_own_npsh_and_each_pump_its_share():
    pump = {
        "name": "P",
        "model": "M 80",
        "impeller": "200 mm",
        "curve": CURVE,
        "count": 2,
        "arrangement": "parallel",
    }
    ours = run(changed(IN_LITRES, {"pumps": [pump], "bep_region": {"minimum": "10 %", "maximum": "200 %"}}))
    assert "M 80; rotor de 200 mm; 2 em operação, sem reserva; em paralelo" in purchase(ours)
    assert f"cada bomba, {ours['pumps.P.flow'] * 500:.3f}".replace(".", ",") in purchase(ours)
    assert purchase(ours).count("L/s por bomba") == 2 and "Ramal de cada conjunto" in purchase(ours)


def test_a_stated_wall_is_bought():
    pipe = {"length": "100 m", "inner_diameter": "110 x 5,3 mm", "material": "pvc"}
    ours = run(changed(LINE, {"discharge.pipes": [pipe]}))
    assert "DE 110 mm com parede de 5,3 mm" in purchase(ours) and "(110 × 5,3 mm)" in ours.text
