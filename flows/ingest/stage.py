"""The first stage: the inputs as typed tables, with every fault that a single cell shows."""

from dataclasses import dataclass, replace

from flows.common.findings import Findings
from flows.errors import InputRefusedError
from flows.ingest.details import DetailsSheet
from flows.ingest.elements import ElementSheet
from flows.ingest.files import InputFile, read_files
from flows.ingest.sheet import RowCounts, Sheet
from flows.ingest.sources import Sources
from flows.request import Progress
from schemas.inventory import INVENTORY


@dataclass(frozen=True)
class Inputs:
    sources: Sources
    files: tuple[InputFile, ...]
    findings: Findings

    def copy(self) -> "Inputs":
        """A stage that sets rows aside or adds findings does so in a copy, which it returns."""
        findings = Findings(self.findings)
        files = (replace(file, sheets=[sheet.copy(findings) for sheet in file.sheets]) for file in self.files)
        return Inputs(self.sources, tuple(files), findings)

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for file in self.files for sheet in file.sheets if not file.refusal]

    @property
    def inventory_sheets(self) -> list[Sheet]:
        return [sheet for sheet in self.sheets if sheet.kind == INVENTORY]

    @property
    def details_sheets(self) -> list[DetailsSheet]:
        return [sheet for sheet in self.sheets if isinstance(sheet, DetailsSheet)]

    @property
    def element_sheets(self) -> list[ElementSheet]:
        return [sheet for sheet in self.sheets if isinstance(sheet, ElementSheet)]

    @property
    def inventory_counts(self) -> RowCounts:
        return sum((sheet.counts for sheet in self.inventory_sheets), RowCounts())

    def stop_if_refused(self) -> None:
        if refusals := [str(file.refusal) for file in self.files if file.refusal]:
            raise InputRefusedError("\n".join(refusals))


def ingest(sources: Sources, progress: Progress) -> Inputs:
    findings = Findings()
    inputs = Inputs(sources, tuple(read_files(sources, findings, progress)), findings)
    sheets, most = inputs.details_sheets, sources.policy.limits.max_details_rows
    if (rows := sum(sheet.counts.rows_accepted for sheet in sheets)) > most:
        largest = max(sheets, key=lambda sheet: sheet.counts.rows_accepted)
        raise InputRefusedError(
            f"The details have {rows:,} rows, {largest.counts.rows_accepted:,} of them in {largest.source}, and one "
            f"run takes {most:,} (limits.max_details_rows). Rate fewer states at a time, or raise that setting."
        )
    return inputs
