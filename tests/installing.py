"""Programs in a process and a profile of their own."""

import json
import os
import subprocess

from checkout import ROOT


def call(*command, folder, check=True, **variables):
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "QGIS_PLUGINPATH")}
    environment.update(PATH=f"/usr/bin:{os.environ['PATH']}", QT_QPA_PLATFORM="offscreen", LC_ALL="C.UTF-8")
    environment.update(
        {"QGIS_CUSTOM_CONFIG_PATH": str(folder / "profile"), "XDG_RUNTIME_DIR": str(folder), **variables}
    )
    done = subprocess.run(
        list(map(str, command)), cwd=folder, env=environment, capture_output=True, text=True, timeout=150
    )
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def on_desktop(script, archive, folder):
    """Plays one of tests/desktop in a new profile, and returns its findings."""
    screen, scripts = ("xvfb-run", "-a", "-s", "-screen 0 1440x900x24"), ROOT / "tests" / "desktop"
    command = ("qgis", "--nologo", "--noversioncheck", "--profiles-path", folder, "--code", scripts / f"{script}.py")
    variables = {"QT_QPA_PLATFORM": "xcb", "NETADJUST_ZIP": str(archive), "NETADJUST_OUT": str(folder)}
    call(*screen, *command, folder=folder, PYTHONPATH=str(scripts), PYTHONDONTWRITEBYTECODE="1", **variables)
    found = json.loads((folder / "findings.json").read_text())
    assert not found.get("errors"), "\n".join(found["errors"])
    assert not found["messages"], found["messages"]
    return found
