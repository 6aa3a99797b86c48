"""Writes test files with other projects' own writers: write_research_files.py KIND FOLDER

Each holds the same flow: a puff that drifts by (0.25, 0.5) cells a frame on 12x16 cells, or by
(0.25, 0.5, 0) on 12x16x8. Run r of a batch is r + 1 times as dense. A cell is 0.5 long and a frame
takes 0.25, so the stored velocity is twice that in cells per frame.
"""

import pathlib
import sys

import numpy as np

FRAMES = 5
CELL = 0.5
STEP = 0.25


def flow(dim):
    """Returns a density indexed (t, x, y[, z]), and a velocity with one more axis."""
    size = (12, 16, 8)[:dim]
    drift = np.array((0.25, 0.5, 0)[:dim])
    cells = np.moveaxis(np.indices(size), 0, -1) + 0.5
    centres = [np.array((5, 6, 4)[:dim]) + t * drift for t in range(FRAMES)]
    density = np.stack([np.exp(-((cells - c) ** 2).sum(-1) / 6) for c in centres])
    return density, np.broadcast_to(drift * CELL / STEP, density.shape + (dim,))


def batch(array, grows=False):
    return np.stack([array * (run + 1 if grows else 1) for run in range(3)])


def centres(count):
    return (np.arange(count) + 0.5) * CELL


def write_hdf5(folder):
    import h5py

    times = np.arange(FRAMES) * STEP
    for dim in (2, 3):
        density, velocity = flow(dim)
        names = "xyz"[:dim]
        with h5py.File(folder / f"well_{dim}d.hdf5", "w") as file:
            file.create_group("dimensions").attrs["spatial_dims"] = list(names)
            file["dimensions/time"] = times
            for name, count in zip(names, density.shape[1:]):
                file["dimensions/" + name] = centres(count)
            file["t0_fields/pressure"] = batch(density) - 1
            file["t0_fields/tracer"] = batch(density, grows=True).astype("f4")
            file.create_dataset("t1_fields/velocity", data=batch(velocity), compression="gzip")
            file["t0_fields/tracer"].attrs["time_varying"] = True
        with h5py.File(folder / f"pdebench_{dim}d.hdf5", "w") as file:
            file["t-coordinate"] = np.arange(FRAMES + 1) * STEP
            file["density"] = batch(density, grows=True).astype(">f4")
            file["pressure"] = batch(density)
            for axis, name in enumerate(names):
                file[name + "-coordinate"] = centres(density.shape[axis + 1])
                file["V" + name] = batch(velocity[..., axis])

    density, velocity = flow(2)
    with h5py.File(folder / "incompressible.h5", "w") as file:
        file["particles"] = batch(density, grows=True)[..., None]
        file["velocity"] = batch(velocity)
        file["force"] = batch(velocity[0])
        file["t"] = batch(times)
    with h5py.File(folder / "groups.h5", "w") as file:
        for run in range(3):
            fields = np.concatenate([(run + 1) * density[..., None], velocity], -1)
            file[f"{run:04}/data"] = fields
            file[f"{run:04}/grid/t"] = times
            file[f"{run:04}/grid/x"] = centres(12)
            file[f"{run:04}/grid/y"] = centres(16)
    with h5py.File(folder / "steps.h5", "w") as file:
        for t in range(FRAMES):
            file[f"step_{10 * t}/smoke"] = density[t].T
            file[f"step_{10 * t}/vel"] = velocity[t].swapaxes(0, 1)
    with h5py.File(folder / "paths.h5", "w") as file:
        file["coarse/field"] = density[:, ::2, ::2]
        file["fine/field"] = density.astype("f2")
        file["fine/motion"] = velocity

    with h5py.File(folder / "bad_huge.h5", "w") as file:
        file.create_dataset("density", (4000, 4000, 4000), "f4", chunks=(8, 8, 8))
    with h5py.File(folder / "bad_filter.h5", "w") as file:
        file.create_dataset("density", density.shape, "f4", compression=32099,
                            allow_unknown_filter=True)
    with h5py.File(folder / "bad_external.h5", "w") as file:
        file.create_dataset("density", (8, 8), "f4", external=[("values.bin", 0, 256)])


def write_image(path, size, arrays, encoding, on_points=True):
    from vtkmodules.util.numpy_support import numpy_to_vtk
    from vtkmodules.vtkCommonDataModel import vtkImageData
    from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

    image = vtkImageData()
    image.SetDimensions([n if on_points or n == 1 else n + 1 for n in size])
    image.SetSpacing(CELL, CELL, CELL)
    image.SetOrigin([1 + CELL / 2 * (on_points or n == 1) for n in size])
    for name, values in arrays.items():
        array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        (image.GetPointData() if on_points else image.GetCellData()).AddArray(array)
    writer = vtkXMLImageDataWriter()
    writer.SetInputData(image)
    writer.SetFileName(str(path))
    writer.SetDataMode(0 if "ascii" in encoding else 1 if "inline" in encoding else 2)
    writer.SetEncodeAppendedData("raw" not in encoding)
    compressors = ("zlib", "lz4", "lzma")
    writer.SetCompressorType(sum(i + 1 for i, name in enumerate(compressors) if name in encoding))
    writer.SetHeaderType(64 if "wide" in encoding else 32)
    writer.SetByteOrder(0 if "big" in encoding else 1)
    writer.SetBlockSize(1000)
    writer.Write()


ENCODINGS = ("ascii", "inline", "inline_zlib", "base64_wide", "base64_zlib", "raw_big",
             "raw_zlib_wide_big")


def write_vti(folder):
    kinds = [(f"3d_{encoding}", 3) for encoding in ENCODINGS + ("raw_cells", "raw_lz4", "raw_lzma")]
    for kind, dim in kinds + [("2d_raw", 2), ("2d_raw_cells_xz", 2)]:
        density, velocity = flow(dim)
        size = density.shape[1:] + (1,) * (3 - dim)
        vectors = np.zeros(density.shape + (3,), "f4")
        vectors[..., :dim] = velocity
        if "xz" in kind:
            size, vectors = (12, 1, 16), vectors[..., [0, 2, 1]]
        (folder / kind).mkdir()
        rows = ""
        for t in range(FRAMES):
            in_file_order = np.moveaxis(vectors[t].T, 0, -1)
            arrays = {"density": density[t].T.ravel(), "velocity": in_file_order.reshape(-1, 3)}
            write_image(folder / kind / f"flow_{t}.vti", size, arrays, kind, "cells" not in kind)
            rows += f'<DataSet timestep="{t * STEP}" part="0" file="flow_{t}.vti"/>'
        (folder / kind / "flow.pvd").write_text(
            f'<VTKFile type="Collection"><Collection>{rows}</Collection></VTKFile>')


def write_tiny_vti(folder):
    for encoding in ENCODINGS + ("raw_lz4",):
        write_image(folder / encoding, (2, 3, 1), {"d": np.arange(6, dtype="f4")}, encoding)


def import_openvdb():
    try:
        import openvdb
    except ImportError:  # It had this name before version 12.
        import pyopenvdb as openvdb
    return openvdb


def write_frustum(folder):
    openvdb = import_openvdb()
    grid = openvdb.FloatGrid()
    grid.name = "density"
    grid.fill((0, 0, 0), (7, 7, 7), 1.0)
    grid.transform = openvdb.createFrustumTransform((0, 0, 0), (7, 7, 7), 0.5, 1.0)
    openvdb.write(str(folder / "frustum.vdb"), grids=[grid])


def describe_vti(path):
    """Prints what VTK's own reader finds in a file."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLImageDataReader

    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    image = reader.GetOutput()
    density, velocity = (vtk_to_numpy(image.GetPointData().GetArray(name))
                         for name in ("density", "velocity"))
    print(*image.GetDimensions(), *image.GetOrigin(), density.sum(), *velocity.mean(0))


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    from write_ordinary_files import ACTIONS

    actions = {**ACTIONS, "hdf5": write_hdf5, "vti": write_vti, "tiny_vti": write_tiny_vti,
               "frustum": write_frustum, "describe_vti": describe_vti}
    actions[sys.argv[1]](pathlib.Path(sys.argv[2]))
