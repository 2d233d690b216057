"""Opens a real window in another Python, sends it keys and a click with xdotool, and checks what its scene saw.

The arguments are the command that starts that Python. tools/wine.sh gives Wine's.
"""

import subprocess
import sys

SCENE = """
import sys
from engine import Behaviour, KeyCode, Scene, SceneNode, capture, run

class Witness(Behaviour):
    def update(self, dt):
        if self.scene.clock.frame == 3:
            assert capture(self.scene, (32, 32)).std() > 5  # which opens a second context
            print("saw frames on", sys.platform, flush=True)
        if self.input.get_key_down(KeyCode.W):
            print("saw W", flush=True)
        if self.input.get_mouse_button_down(0):
            x, y = self.input.mouse_position
            print("saw a click at", round(x, -1), round(y, -1), flush=True)

scene = Scene("Witness")
scene.add(SceneNode.cube()).add_component(Witness())
run(scene, size=(320, 240), samples=0, seconds=60)
print("saw it close", "early" if scene.time < 55 else "by itself", flush=True)
"""


def xdotool(words: str) -> str:
    return subprocess.run(["xdotool", *words.split()], check=True, stdout=subprocess.PIPE, text=True, timeout=60).stdout


def main() -> None:
    command = [*sys.argv[1:], "-c", SCENE]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:

        def expect(wanted: str) -> None:
            for line in process.stdout or ():
                print(line, end="", flush=True)
                if line.strip() == f"saw {wanted}":
                    return
            sys.exit(f"The scene never saw {wanted}.")

        try:
            expect("frames on win32")
            window = xdotool("search --sync --onlyvisible --name ^Witness$").split()[0]
            xdotool(f"windowfocus --sync {window} key w")  # before any click, which would win back a stolen keyboard
            expect("W")
            xdotool(f"mousemove --window {window} 100 60 click 1")
            expect("a click at 100.0 180.0")  # the scene's y goes up
            xdotool("key Escape")
            expect("it close early")
            sys.exit(process.wait(60))
        finally:
            process.kill()


if __name__ == "__main__":
    main()
