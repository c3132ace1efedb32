import pytest

from reservebook.values.units import MW, parse_quantity, parse_unit


@pytest.mark.parametrize(
    ("text", "base", "shown"),
    [
        ("1,390 MW", 1390, "1,390 MW"),
        ("1.5GW", 1500, "1.5 GW"),
        ("3h", 3, "3 h"),
        ("30 minutes", 0.5, "30 min"),
        ("60%", 0.6, "60%"),
        ("1 year", 12, "1 year"),
        ("−5 MW", -5, "-5 MW"),
        ("250 GW*s", 250, "250 GW·s"),
        ("12 MW per 1000 MW", 0.012, "12 MW per 1,000 MW"),
        ("200 MW per %", 20_000, "200 MW per %"),
    ],
)
def test_quantities_in_base_units(text, base, shown):
    assert parse_quantity(text).base == pytest.approx(base)
    assert str(parse_quantity(text)) == shown


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,39 MW", "commas group thousands"),
        ("0,500", "commas group thousands"),
        ("5 MWW", "Did you mean 'mw"),
        ("lots", "not a number"),
        ("1e400", "too large"),
        ("٣ MW", "not a number"),
    ],
)
def test_a_doubtful_quantity_is_refused(text, cause):
    with pytest.raises(ValueError, match=f"(?i){cause}"):
        parse_quantity(text)


def test_energy_over_time_is_power_but_inertia_is_not_energy():
    assert parse_unit("MWh").times(parse_unit("h"), -1).matches(MW)
    assert not parse_unit("GW·s").matches(parse_unit("MWh"))


def test_equal_quantities_mean_the_same():
    assert parse_quantity("60 min").meaning == parse_quantity("1 h").meaning != parse_quantity("1 MW").meaning
