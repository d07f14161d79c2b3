"""`to4 explain`: `calc`, printing one figure's trace."""

import argparse

from to4.cli import calc


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "example:\n  to4 explain my-case rate_base --depth 2\n"
        '  to4 explain statements.xlsx "BK-1!E89" --depth 2'
    )
    calc.add_arguments(parser, explains=False)
    parser.add_argument("explain", metavar="ID", help="the figure's id, such as btrr_eu, or a cell")
    parser.add_argument("--depth", type=int, metavar="N", help="stop N levels down")
    parser.set_defaults(run=calc.run)
