"""The side on which each FERC account usually stands, and which way an export signs it."""

from collections.abc import Mapping

# Accounts that usually stand against the others of their class (18 CFR 101).
_CREDIT_ASSETS = ("108", "110", "111", "115", "119", "122", "144")
_DEBIT_LIABILITIES = ("213", "214", "217", "222", "226")
_OTHER_CREDITS = (
    *("411.1", "411.2", "411.4", "411.6", "415", "418", "419"),
    *("429", "432", "922", "929"),
)


def is_income(account: str) -> bool:
    """Whether a FERC account starts each fiscal year at zero."""
    return account[:3].isdigit() and account >= "400"


def _is_revenue(account: str) -> bool:
    return account.startswith("400") or "440" <= account[:3] <= "457"


def is_credit_class(account: str) -> bool:
    return account[:3].isdigit() and (account.startswith("2") or _is_revenue(account))


def contra_side(account: str) -> int:
    """The usual side of an account that stands against its class: 1 for debit, -1, or else 0."""
    if account.startswith(_DEBIT_LIABILITIES):
        return 1
    return -1 if account.startswith((*_CREDIT_ASSETS, *_OTHER_CREDITS)) else 0


class Orientation:
    """Whether each FERC account's balance is written with debits positive (1) or credits (-1).

    `balances` are true balances, as written. `natural` overrules what they show of the file.
    """

    def __init__(self, balances: Mapping[str, int], natural: bool | None = None) -> None:
        self._balances = balances
        credits = [v for a, v in balances.items() if is_credit_class(a) and not contra_side(a)]
        self.natural = natural if natural is not None or not sum(credits) else sum(credits) > 0

    def of(self, account: str) -> int | None:
        """None where nothing shows it."""
        side, balance = contra_side(account), self._balances.get(account, 0)
        if self.natural is False or not (side or is_credit_class(account)):
            return 1
        if side and balance and (self.natural or not is_income(account)):
            return side if balance > 0 else -side
        if side:
            return 1 if is_income(account) else None
        return -1 if self.natural else None
