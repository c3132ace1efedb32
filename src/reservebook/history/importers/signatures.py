"""Which public download a table is, by its headings alone."""

from collections.abc import Collection

_ZONES = "coast east"
_WHEN = "hourending|intervalending"
# Each format has every heading listed, squeezed; a bar separates spellings. The first match counts.
_SIGNATURES = {
    "Fuel Mix": "datefuel|fuel|date total",
    "NP3-562": f"intervalending systemtotal {_ZONES}",
    "NP3-565": f"deliverydate hourending systemtotal inuseflag {_ZONES}",
    "NP3-561": f"deliverydate hourending systemtotal {_ZONES}",
    "NP6-345": f"operday|operatingday hourending total {_ZONES}",
    "Native Load": f"hourending|hourend ercot {_ZONES}",
    "NP4-732": "hourending|hourbeginning stwpfsystemwide",
    "NP4-737": "hourending|hourbeginning stppfsystemwide",
    "NP4-733": "intervalending systemwide|systemwidegen southhouston|lzsouthhouston|panhandle",
    "NP4-738": "intervalending systemwide|systemwidegen",
    "NP6-235": "deliverydate timeending demand",
    "NP4-33": "deliverydate hourending ancillarytype quantity",
    "NP3-233": "hourending totalresourcemw|totalresourcemwzonesouth",
    "Hourly wind output": "totalwindoutputmw totalwindinstalledmw ercotloadmw|ercotload",
    "EIA-930": "balancingauthority|ba utctimeatendofhour|utctime",
}
_HEADINGS = {name: [set(each.split("|")) for each in words.split()] for name, words in _SIGNATURES.items()}


def raw_format(keys: Collection[str]) -> str | None:
    """The name of the download that has these squeezed headings."""
    present = set(keys)
    for name, headings in _HEADINGS.items():
        # A Fuel Mix sheet has a column for each quarter of an hour.
        if all(present & spellings for spellings in headings) and (name != "Fuel Mix" or len(keys) > 96):
            return name
    return None
