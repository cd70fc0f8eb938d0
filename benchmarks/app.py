"""How soon the page opens, and how soon a move on ep-2024 shows.

Run ``python -m benchmarks.app``. It needs Playwright, and Chromium on the path. The browser is
running already, as a person's is. It exits with 1 if a target is missed.
"""

import statistics
import sys
import time

from playwright.sync_api import sync_playwright

from tests.app.serving import CHROMIUM, Server

STARTS = 5
OPEN_TARGET, MOVE_TARGET = 3_000, 200  # milliseconds

# From the choice in the list until the frame with the server's verdict on it has been drawn.
MOVE = """async (seat) => {
  const frame = () => new Promise(requestAnimationFrame);
  const list = document.getElementById(`holder-${seat}`);
  const party = list.selectedIndex = (list.selectedIndex + 1) % list.length;
  const start = performance.now();
  list.dispatchEvent(new Event("change"));
  while (!document.querySelector(`#party-${party} #block-${seat}`)) await frame();
  await frame();
  return performance.now() - start;
}"""


def main():
    opens, answers, moves = [], [], []
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM or sys.exit("No Chromium."))
        for _ in range(STARTS):
            page, start = browser.new_page(), time.perf_counter()
            with Server("ep-2024") as server:
                page.goto(server.address)
                page.wait_for_function("() => document.getElementById('figures')")
                opens.append(1000 * (time.perf_counter() - start))
                page.wait_for_function("() => document.querySelector('#status.good')")
                answers.append(1000 * (time.perf_counter() - start))
                moves += [page.evaluate(MOVE, seat) for seat in range(24)]
            page.close()
    rows = [
        ("command to page", opens, OPEN_TARGET),
        ("command to proved answer", answers, None),
        ("move to δ, axioms and chart", moves, MOVE_TARGET),
    ]
    for name, times, target in rows:
        figures = f"median {statistics.median(times):5.0f} ms, slowest {max(times):5.0f} ms"
        print(f"{name:28} {figures} of {len(times):3}" + (f", target {target}" if target else ""))
    return any(target and max(times) > target for _, times, target in rows)


if __name__ == "__main__":
    sys.exit(main())
