"""Compare a details sheet with itself and with the inventory. Slips are dropped, and conflicts reported."""

import numpy as np

from flows.ingest.details import details_values
from flows.ingest.sheet import Sheet
from rating.arrays import Table, known
from rating.screening.consistency import CONFLICTS, SLIPS, beside_inventory


def reconcile(sheet: Sheet, record: Table) -> None:
    """`record` has the inventory's columns for each of the sheet's rows."""
    values = beside_inventory(details_values(sheet), record)
    for rule in SLIPS[sheet.kind]:
        broken = rule.broken(values)
        for name in rule.columns:
            rows = np.flatnonzero(broken & known(values[name]))
            sheet.drop_cells(
                name, rows, "values do not fit together", [rule.explain(values, row) for row in rows.tolist()]
            )
        if broken.any():
            values = beside_inventory(details_values(sheet), record)
    for rule in CONFLICTS[sheet.kind]:
        rows = np.flatnonzero(rule.broken(values) & sheet.accepted)
        messages = [f"{rule.explain(values, row)} The details are used." for row in rows.tolist()]
        sheet.findings.warning("details differ from the inventory", messages, **sheet.where(rows, rule.columns[0]))
