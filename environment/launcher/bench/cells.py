"""Times the tour's first cells in a fresh kernel. It runs inside the virtual environment."""

import json
import time

from jupyter_client.manager import start_new_kernel

from launcher.kernel import NAME

DEFINITIONS = """
var sir = Model.of("S", "I", "R")
    .infection("S", "I", "beta * S * I")
    .flow("I", "R", "gamma * I")
    .move("I", Dispersal.diffusion("d"));
var outbreak = Scenario.of(sir, Habitat.line(-130, 130))
    .with("beta", BETA).with("gamma", 1).with("d", 1)
    .start("S", 1).start("I", "0.1 * exp(-x^2)");
"""
FIGURE = "outbreak.simulate(40).animate()"
# In the order of plan.NOTEBOOK_LIMITS.
CELLS = (
    DEFINITIONS.replace("BETA", "2") + FIGURE,
    DEFINITIONS.replace("BETA", "2.2") + FIGURE,
    DEFINITIONS.replace("BETA", "2.4") + "outbreak == null",
    'outbreak.with("beta", 2.6).simulate(40).animate()',
)


def main() -> None:
    manager, client = start_new_kernel(kernel_name=NAME)
    try:
        for cell in CELLS:
            # The time that someone takes to read, or to edit the cell.
            time.sleep(3)
            start = time.perf_counter()
            reply = client.execute_interactive(cell, output_hook=lambda _: None)
            if reply["content"]["status"] != "ok":
                raise RuntimeError(reply["content"])
            print(json.dumps({"amount": time.perf_counter() - start}))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


if __name__ == "__main__":
    main()
