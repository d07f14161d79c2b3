"""Recognizing owners and areas, however they are spelled."""

import re

from form1_inputs.common.names import fold

_PUNCTUATION = re.compile(r"[&.,'’/]|\band\b", re.IGNORECASE)
_COMPANY = re.compile(r"(?<=electric)co(mpany)?$|(?<=edison)co(mpany)?$")
_SYSTEM = re.compile(r"(ca)?iso(totals?|wide)?|totals?(ca)?iso|(grand|system)?totals?")
_OWNERS = {
    "pacificgaselectric": "pge",
    "southerncaliforniaedison": "sce",
    "sandiegogaselectric": "sdge",
    "valleyelectricassociation": "vea",
}
_AREAS = {
    "north": "n",
    "northern": "n",
    "eastc": "ec",
    "eastcentral": "ec",
    "south": "s",
    "southern": "s",
}


def owner_key(name: str) -> str:
    """Identify an owner: SDGE, SDG&E and San Diego Gas & Electric Company have one key."""
    key = _COMPANY.sub("", _bare(name))
    return _OWNERS.get(key, key)


def is_system(name: str) -> bool:
    """Whether it names the sum of all owners, as the last row of CAISO's worksheets does."""
    return bool(_SYSTEM.fullmatch(_bare(name)))


def area_key(name: str) -> str:
    key = _bare(name)
    return _AREAS.get(key, key)


def _bare(name: str) -> str:
    return fold(_PUNCTUATION.sub("", name)) or name
