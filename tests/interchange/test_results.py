"""The result files, as meshio and VTK (and so ParaView) read them."""

import csv

import meshio
import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

BOXES = {"line": [2], "tri": [2, 1], "quad": [2, 1], "tet": [2, 1, 0.5], "hex": [2, 1, 0.5]}
CELLS = {"line": ("line", 8), "tri": ("triangle", 64), "quad": ("quad", 32), "tet": ("tetra", 384)}
CELLS["hex"] = ("hexahedron", 64)


def pipeline(element):
    return {
        "mesh": [{"type": "box", "size": BOXES[element], "h": 0.25, "element": element}],
        "tissue": [{"cell": "tt06", "sigma": 0.3}],
        "stimuli": [{"where": {"type": "box", "min": [0], "max": [1, 1, 1]}, "duration": 2, "amplitude": 60}],
        "integrator": {"type": "ost", "dt": 0.02},
        "duration": 4,
        "observers": [
            {"type": "probes", "points": {"p": [1.75]}, "every": 0.75, "record": ["Ca_i"]},
            {"type": "fields", "every": 0.75, "record": ["Ca_i"]},
            "maps",
        ],
    }


def probe_node(points):
    return np.argmin(np.linalg.norm(points - [1.75, 0, 0], axis=1))


@pytest.mark.parametrize("element", BOXES)
def test_meshio_reads_maps_and_fields(run, element):
    out = run(pipeline(element), ranks=2)
    maps = meshio.read(out / "maps.vtu")
    assert [(block.type, len(block)) for block in maps.cells] == [CELLS[element]]
    activation, x = maps.point_data["activation_ms"], maps.points[:, 0]
    assert 0 < activation[x == 0].max() < activation[x == 2].min()

    with (out / "traces.csv").open() as file:
        rows = list(csv.DictReader(file))
    with meshio.xdmf.TimeSeriesReader(out / "fields.xdmf") as series:
        points, cells = series.read_points_cells()
        assert np.array_equal(points, maps.points)
        assert np.array_equal(cells[0].data, maps.cells[0].data)
        assert series.num_steps == len(rows) == 6
        for step, row in enumerate(rows):
            time, arrays, _ = series.read_data(step)
            assert time == float(row["t_ms"])
            for name in ("v", "Ca_i"):
                assert arrays[name][probe_node(points)] == pytest.approx(float(row[f"p.{name}"]), rel=1e-6)


def test_meshio_reads_a_map_whose_offsets_recur_in_base64(run):
    """With 25 nodes, the first three arrays are as long in base64 as the first five are raw."""
    maps = meshio.read(run(pipeline("line") | {"mesh": {"type": "box", "size": [6], "h": 0.25}}) / "maps.vtu")
    assert maps.points[:, 0] == pytest.approx(0.25 * np.arange(25))
    assert np.array_equal(maps.point_data["beats"], maps.point_data["activation_ms"] > 0)


@pytest.mark.parametrize("element", ["tet", "hex"])
def test_vtk_reads_maps_with_every_solid_the_right_way_out(run, element):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(run(pipeline(element)) / "maps.vtu"))
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    volumes = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))
    assert volumes.min() > 0
    assert volumes.sum() == pytest.approx(1)
    assert vtk_to_numpy(reader.GetOutput().GetPointData().GetArray("activation_ms")).min() > 0
