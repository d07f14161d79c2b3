"""What a program may rely on: exported names, signatures, flags, JSON keys and result ids.

A release's file is written once, in an empty folder, with that release first on the path:

    PYTHONPATH=RELEASE python interface.py > 1.0.0.json
"""

import inspect
import json
import re
import shutil
import sys
from contextlib import redirect_stdout
from importlib import import_module
from io import StringIO
from pathlib import Path

import to4
from to4.cli.main import main

CASES = Path(__file__).parents[1] / "reference" / "filing" / "cases"
FEES = "--franchise-rate 0.9% --uncollectible-rate .002"
OWNERS_2008 = "tac/owners-2008.csv tac/metered-2008.csv"
COMMANDS = [
    "calc every-line --set other_adjustments=-1,200.50 --explain afcr",
    "build every-line --out out --format csv",
    "explain every-line rate_base --depth 1",
    "review every-line --set payroll_taxes=13000 --filed out/filing.csv --unit dollars",
    "review cycle-2-other-readings --prior cycle-1",
    "diff every-line every-line --set return_on_equity=9.5% --id hv_trr",
    "sweep every-line --vary return_on_equity=9%:11%:2 hv_trbaa=-5:-1:2",
    "sweep every-line --figure hv_trr",
    "rerun every-line every-line --set om_exclusions=16500000 --through 2019-06 --into 6",
    "interest amounts.csv --through 2020-12 --repay 12",
    "import journal journal.csv --map map.toml --case sdge-2017 --dry-run",
    f"reliability account demo/account.csv --opening-balance -$120,000.50 {FEES}",
    "reliability bill demo/usage.csv",
    "reliability cost demo/cost --negative-payments credit",
    f"reliability rates demo/classes.csv --forecast-cost 24000000 --balance -.5 {FEES}",
    "reliability schedules",
    "tac rates tac/owners-2008.csv --on 2008-06-01",
    "tac rates tac/owners-2017.csv --filing every-line --as SDGE",
    "tac rates tac/owners-2017.csv --hybrid --annual-peak 49900",
    f"tac settle {OWNERS_2008} --from 2008-03-01",
    "tac settle tac/owners-2017.csv tac/metered-2017.csv --hybrid --volumetric-share 50%",
    f"tac refund tac/owners-2008-billed.csv {OWNERS_2008} --through 2009-10-30 --paid-after 10",
    "tac split tac/load-factor.csv",
    "tac wheeling tac/owners-2017.csv tac/wheeling-2017.csv",
    "tac peaks tac/hourly-load.csv",
    "tac compare tac/hourly-load.csv --trr tac/requirements.csv --peaks 12",
]
_PACKAGES = ("to4", "form1_inputs", "statements", "reports")
# These count findings, and a later release may find more.
_COUNTS = re.compile(r"errors|warnings|notes|data_requests|filed_\w+")


def printed(command):
    with redirect_stdout(StringIO()) as out:
        status = main(command.split())
    assert status in (0, 1), command
    return out.getvalue()


def write_inputs():
    """Put what COMMANDS read in the current folder."""
    shutil.copytree(CASES, ".", dirs_exist_ok=True)
    Path("amounts.csv").write_bytes(b"month,amount\n2019-01,1000\n2019-06,-300\n")
    for command in (
        "tac example tac",
        "reliability example demo",
        "import sample journal.csv",
        "import map map.toml",
    ):
        printed(command)


def answer(command):
    """A command's JSON keys, the forms of its ids, and its figures whose ids have no parts."""
    data = json.loads(printed(f"{command} --json"))
    figures = data.pop("figures")
    return {
        "keys": sorted({re.sub(r"\d+", "0", key) for key in _keys(data, "")}),
        "ids": sorted(
            {re.sub(r"\d+", "0", re.sub(r"(?<=\.)[A-Z][^.]*", "X", id)) for id in figures}
        ),
        "figures": {
            id: f"{float(value):.12g}"
            for id, value in figures.items()
            if "." not in id and not _COUNTS.fullmatch(id)
        },
    }


def _keys(data, path):
    if isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}/{key}"
            yield from _keys(value, f"{path}/{key}")
    elif isinstance(data, list):
        for value in data:
            yield from _keys(value, path)


def flags(command):
    return sorted(set(re.findall(r"(?m)(?:^  |, )(--?[a-z][\w-]*)", printed(f"{command} --help"))))


def commands(parent=""):
    """Every command that has no subcommands."""
    text = printed(f"{parent} --help")
    if not re.search(r"(?m)^  [A-Z]*(COMMAND|KIND|WHAT)$", text):
        return [parent.strip()]
    names = re.findall(r"(?m)^    ([a-z]+)\b", text)
    return [each for name in names for each in commands(f"{parent} {name}")]


def parameters(thing):
    """Each as `name`, with `=` after it if it is optional and `*` before it if keyword-only."""
    # A pydantic model has no signature until it is first used.
    if fields := getattr(thing, "model_fields", None):
        return [f"*{name}{'=' * (not each.is_required())}" for name, each in fields.items()]
    try:
        given = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        "*" * (each.kind is each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in given
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def members(thing):
    """The parameters of a name, under "", and of each public member that to4 gave it."""
    found = {"": parameters(thing)}
    for base in thing.__mro__ if inspect.isclass(thing) else ():
        if base.__module__.partition(".")[0] in _PACKAGES:
            for name in (*vars(base), *inspect.get_annotations(base)):
                if not name.startswith(("_", "model_")):
                    found[name] = parameters(getattr(thing, name, None))
    return found


def exports():
    root, found = Path(to4.__file__).parents[1], {}
    files = (file for package in _PACKAGES for file in (root / package).rglob("__init__.py"))
    for package in ["to4.api", *(".".join(f.parent.relative_to(root).parts) for f in files)]:
        module = import_module(package)
        own = (n for n, v in vars(module).items() if getattr(v, "__module__", "") == package)
        for name in getattr(module, "__all__", [n for n in own if not n.startswith("_")]):
            found[f"{package}:{name}"] = members(getattr(module, name))
    return dict(sorted(found.items()))


if __name__ == "__main__":
    write_inputs()
    parts = {
        "exports": exports(),
        "flags": {command: flags(command) for command in commands()},
        "answers": {command: answer(command) for command in COMMANDS},
    }
    rows = {
        part: ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in each.items())
        for part, each in parts.items()
    }
    sys.stdout.write("{" + ",\n".join(f'"{k}": {{\n{v}\n}}' for k, v in rows.items()) + "}\n")
