import json
import subprocess

import meshio
import numpy as np
import pytest


class Job:
    """A pipeline in a file, and the folder of its results."""

    def __init__(self, program, folder, pipeline):
        self.program, self.file, self.out = program, folder / "input.json", folder / "out"
        self.file.write_text(json.dumps(pipeline))

    def start(self, *words, ranks=1, **options):
        command = [self.program, "run", self.file, "--out", self.out, "--ranks", str(ranks), *words]
        return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options)

    def run(self, *words, status=0, **options):
        """Returns the messages."""
        process = self.start(*words, **options)
        messages = process.communicate()[1]
        assert process.returncode == status, messages
        return messages

    def summary(self):
        return json.loads((self.out / "summary.json").read_text())

    def files(self):
        return {file.name: file.read_bytes() for file in self.out.iterdir() if file.is_file()}

    def results(self):
        """Every number in its tables, maps and fields."""
        arrays = {}
        for name in self.summary()["files"]:
            file = self.out / name
            if file.suffix == ".csv":
                arrays[name] = np.genfromtxt(file, delimiter=",", skip_header=1)
            elif file.suffix == ".vtu":
                arrays |= {f"{name} {key}": value for key, value in meshio.read(file).point_data.items()}
            elif file.suffix == ".xdmf":
                with meshio.xdmf.TimeSeriesReader(file) as series:
                    series.read_points_cells()
                    arrays[name] = [series.read_data(k)[1]["v"] for k in range(series.num_steps)]
        return arrays

    def assert_results(self, wanted, within):
        found = self.results()
        assert found.keys() == wanted.keys()
        for name, values in wanted.items():
            np.testing.assert_allclose(found[name], values, rtol=0, atol=within, err_msg=name)


@pytest.fixture
def job(program, tmp_path_factory):
    return lambda pipeline: Job(program, tmp_path_factory.mktemp("job"), pipeline)


@pytest.fixture
def sheet():
    """A wave that is halfway across at the last periodic checkpoint."""
    return {
        "mesh": [
            {"type": "box", "size": [6, 2], "h": 0.2},
            {"type": "uniform_fibers", "direction": [2, 1, 0]},
        ],
        "tissue": [{"cell": "tt06", "sigma_i": [0.3, 0.1], "sigma_e": [0.6, 0.3]}],
        "integrator": {"type": "ost", "dt": 0.02},
        "stimuli": [{"where": {"type": "box", "max": [1, 1]}, "duration": 2, "amplitude": 60}],
        "duration": 11.5,
        "observers": [
            {"type": "checkpoint", "every": 6},
            {"type": "probes", "points": {"mid": [3.1, 0.93], "far": [6, 2]}, "every": 0.33},
            {"type": "maps"},
            {"type": "fields", "every": 2.5},
        ],
    }
