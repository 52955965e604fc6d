"""Prints the median wall time in ms of one edit on the page, and of one `generate` of that file.

    time-edits.py PANEL-GEN FILE

An edit is timed from its connection to the last byte of its answer, which has lint's messages and
the solved timing. The two take turns.
"""

import json
import socket
import statistics
import subprocess
import sys
import time
from urllib.parse import urlsplit

ROUNDS = 201


def edit_ms(url: str, note: str) -> float:
    address = urlsplit(url)
    change = {"set": {"at": "panel.timing.0.rows.0.note", "value": note}}
    body = json.dumps({"apply": {"layout": 0, "changes": [change]}})
    head = f"POST {address.path}call HTTP/1.1\r\nHost: {address.netloc}\r\nContent-Length: {len(body)}"
    start = time.perf_counter()
    with socket.create_connection(("127.0.0.1", address.port)) as connection:
        connection.sendall(f"{head}\r\n\r\n{body}".encode())
        answer = connection.makefile("rb").read()
    elapsed = time.perf_counter() - start
    view = json.loads(answer.partition(b"\r\n\r\n")[2])
    if view["panel"]["tree"]["timing"][0]["rows"][0]["note"] != note or not view["solution"]:
        sys.exit("the edit was not made, or its file was not solved")
    return elapsed * 1000


def generate_ms(program: str, file: str, folder: str) -> float:
    start = time.perf_counter()
    subprocess.run([program, "generate", file, "--out-dir", folder], check=True, stdout=subprocess.DEVNULL)
    return (time.perf_counter() - start) * 1000


def main(program: str, file: str) -> None:
    command = [program, "edit", file, "--no-open"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            url = server.stdout.readline().strip()
            rounds = [(edit_ms(url, str(n)), generate_ms(program, file, f"edited/{n}")) for n in range(ROUNDS)]
        finally:
            server.terminate()
    print(*(f"{statistics.median(times):.2f}" for times in zip(*rounds)))


if __name__ == "__main__":
    main(*sys.argv[1:])
