"""The workbench over HTTP. Paths are relative to the token."""

import time
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import Depends, FastAPI, Query, Request
from fastapi.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect

from flows.app import inputs
from flows.app.folder import ConflictError
from flows.app.workbench import Workbench
from flows.errors import BridgerateError
from flows.reports.plan import plan
from flows.reports.policy_text import policy_toml
from flows.reports.sheet.gather import calculation_sheet
from flows.reports.sheet.render import sheet_body
from flows.store.folder import CURRENT, REPORTS
from flows.template.workbook import template_bytes
from rating.sections.shapes import all_shapes, historic_shapes


def application(bench: Workbench) -> FastAPI:
    async def note_request() -> None:
        bench.last_request = time.monotonic()

    app = FastAPI(openapi_url=None, dependencies=[Depends(note_request)])
    app.add_exception_handler(BridgerateError, _refusal)
    app.add_exception_handler(ClientDisconnect, _refusal)
    _add_results(app, bench)
    _add_running(app, bench)
    _add_form(app, bench)
    return app


def _refusal(_: Request, error: Exception) -> Response:
    return JSONResponse({"error": str(error)}, 409 if isinstance(error, ConflictError) else 400)


def _add_results(app: FastAPI, bench: Workbench) -> None:
    @app.get("/")
    def page() -> HTMLResponse:
        return HTMLResponse(bench.page())

    @app.get("/sheet")
    def sheet(number: str, state: str = "") -> str:
        return sheet_body(calculation_sheet(bench.published(), number, state or None))

    @app.get("/plan")
    def best_set(budget: Annotated[float, Query(ge=0, le=1e15)]) -> Any:
        return plan(bench.published(), budget, None).for_dashboard()

    @app.get("/download/{name}")
    def download(name: str) -> Response:
        run = bench.published()
        if name in ("details.xlsx", "policy.toml"):
            content = template_bytes(run)[0] if name == "details.xlsx" else policy_toml()
            return Response(content, headers={"Content-Disposition": f"attachment; filename={name}"})
        if name not in REPORTS or not (path := bench.out / CURRENT / name).is_file():
            raise BridgerateError("The results have no such file.")
        return FileResponse(path, filename=name)


def _add_running(app: FastAPI, bench: Workbench) -> None:
    app.get("/files")(bench.files)
    app.post("/run")(bench.start)
    app.post("/stop")(bench.stopping.set)

    @app.put("/files")
    async def drop(name: str, request: Request) -> None:
        bench.runs.require_idle()
        async with inputs.received(name, request.stream(), bench.out, bench.settings()[0].limits) as path:
            await run_in_threadpool(bench.add, path)

    @app.get("/run")
    def status() -> Any:
        return asdict(bench.runs.status)


def _add_form(app: FastAPI, bench: Workbench) -> None:
    app.get("/rows")(bench.rows)
    app.post("/form")(bench.form)
    app.post("/preview")(bench.preview)
    app.post("/draft")(bench.drafts.keep)
    app.post("/save")(bench.save)
    app.post("/remove")(bench.remove)

    @app.get("/shapes")
    def shapes() -> Any:
        tables = all_shapes(), historic_shapes()
        return {name: family for table in tables for name, family in zip(table["name"], table["family"], strict=True)}
