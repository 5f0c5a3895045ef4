import asyncio
import json
import socket

import pytest
from fastapi.testclient import TestClient

from pattarai.workbench import Workspace
from pattarai.workbench.web import create_app
from pattarai.workbench.web.request_checks import Gate

JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def client():
    app = create_app(Workspace(), max_bytes=5000, seconds=60, hosts=["localhost"])
    with TestClient(app, base_url="http://localhost:8000") as client:
        yield client


@pytest.mark.parametrize(
    ("name", "field", "text", "key"),
    [
        ("analyse", "text", "மூன்று மரங்கள்", "words"),
        ("parse", "text", "அவன் வந்தாள். அவள் போனாள்.", "sentences"),
        ("generate", "analysis", "வா+past+3sgm", None),
    ],
)
def test_answers_are_the_commands_records(client, run, name, field, text, key):
    records = [json.loads(line) for line in run(name, "--format", "json", text).stdout.splitlines()]
    expected = {key: records} if key else records[0]
    assert client.post(f"/api/{name}", json={field: text}).json() == expected
    assert client.get(f"/api/{name}", params={field: text}).json() == expected


def test_the_tools(client):
    def ask(name, text):
        return client.post(f"/api/{name}", json={"text": text}).json()

    assert ask("spell", "அந்த பையன்")["findings"][0]["suggestions"] == ["அந்தப்"]
    assert ask("entities", "சென்னையில்")["entities"][0]["lemma"] == "சென்னை"
    assert ask("number", "இரண்டரை")["value"] == 2.5
    assert ask("typed", "aval vanthaal")["text"] == "அவள் வந்தாள்"
    assert ask("typed", "the end.") == {"text": "the end.", "how": "", "offers": []}


def test_the_description_has_real_schemas(client):
    description = client.get("/openapi.json").json()
    for name in ("analyse", "generate", "parse", "spell"):
        post = description["paths"][f"/api/{name}"]["post"]
        for body in (post["requestBody"], post["responses"]["200"], post["responses"]["422"]):
            schema = body["content"]["application/json"]["schema"]["$ref"].rpartition("/")[2]
            assert description["components"]["schemas"][schema]["required"]


@pytest.mark.parametrize(
    ("path", "options", "status", "words"),
    [
        ("parse", {"json": {}}, 422, "text: Field required"),
        ("parse", {"json": {"text": "அ", "n": 0}}, 422, "n: "),
        ("parse", {"json": {"text": "அ", "txet": 1}}, 422, "txet"),
        ("parse", {"json": []}, 422, "body"),
        ("parse", {"content": b"{", "headers": JSON}, 422, "not valid JSON"),
        ("parse", {"content": b'{"text": "\\ud800"}', "headers": JSON}, 422, "text"),
        ("parse", {"content": b'{"text": "\xff"}', "headers": JSON}, 400, "body"),
        ("parse", {"data": {"text": "அ"}}, 415, "application/json"),
        ("parse", {"json": {"text": "அ" * 5000}}, 413, "5,000 bytes"),
        ("parse", {"content": iter([b" " * 3000] * 2), "headers": JSON}, 413, "5,000 bytes"),
        ("parse", {"json": {"text": "அ"}, "headers": {"Host": "elsewhere.test"}}, 400, "localhost"),
        ("generate", {"json": {"analysis": "வா+pasd"}}, 400, "Did you mean 'past'"),
        ("number", {"json": {"text": "மரம்"}}, 400, "not a number"),
        ("nothing", {"json": {}}, 404, "openapi.json"),
        ("status", {"json": {}}, 405, "openapi.json"),
    ],
)
def test_bad_requests_get_a_clear_refusal(client, path, options, status, words):
    response = client.post(f"/api/{path}", **options)
    assert response.status_code == status
    assert words in response.json()["error"]


@pytest.mark.parametrize("name", ["analyse", "parse", "spell", "entities"])
def test_odd_text_is_answered(client, name):
    for text in (" ", "\0 ் \u200d \u2028 😀 <b>"):
        assert client.post(f"/api/{name}", json={"text": text}).status_code == 200


def test_work_past_the_time_limit_is_refused():
    client = TestClient(create_app(Workspace(), seconds=0.02))
    response = client.post("/api/parse", json={"text": "அவன் வந்து பார்த்த " * 500})
    assert (response.status_code, "0.02 s" in response.json()["error"]) == (413, True)


async def test_a_request_that_never_arrives_is_dropped():
    sent = asyncio.Queue()
    await Gate(None, 100, 0.01, None)(
        {"type": "http", "headers": [], "query_string": b""}, asyncio.Queue().get, sent.put
    )
    assert sent.get_nowait()["status"] == 408


def test_it_follows_edits_and_changes_no_file(workspace):
    def files():
        return {path: path.stat().st_mtime_ns for path in workspace.root.rglob("*")}

    def message():
        response = client.get("/api/parse", params={"text": "அவன் வந்தாள்"})
        return response.json()["sentences"][0]["diagnostics"][0]["message"], "Pattarai-Stale" in response.headers

    before, client = files(), TestClient(create_app(workspace, seconds=60))
    assert "disagrees" not in message()[0]
    assert files() == before
    path = workspace.folder("grammar") / "errors" / "agreement.grammar"
    path.write_text(edited := path.read_text().replace("does not agree", "disagrees"))
    assert "disagrees" in (good := message())[0]
    path.write_text(edited + "rule broken: ->\n")
    assert message() == (good[0], True)
    assert "agreement.grammar" in client.get("/api/status").json()["problems"][0]
    path.write_text(edited)
    assert message() == (good[0], False)


def test_a_port_in_use_is_reported(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--port", taken.getsockname()[1])
    assert (result.exit_code, "already in use" in result.stderr) == (2, True)
