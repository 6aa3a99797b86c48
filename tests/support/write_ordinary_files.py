"""The flow of write_research_files.py, in the many ways in which people save theirs.

A folder whose name begins with 2d_ or 3d_ holds exactly that flow. The others differ as they say.
"""

import numpy as np

from write_research_files import CELL, FRAMES, STEP, centres, flow, import_openvdb

TIMES = np.arange(FRAMES) * STEP


def made(folder):
    folder.mkdir(parents=True)
    return folder


def puff_at(x, y):
    """Returns the 2D density at any coordinates, indexed (t, x, y)."""
    t, x, y = np.meshgrid(np.arange(FRAMES), x / CELL, y / CELL, indexing="ij")
    return np.exp(-((x - 5 - t / 4) ** 2 + (y - 6 - t / 2) ** 2) / 6)


def chebyshev(count, length):
    return length * (1 - np.cos(np.pi * (np.arange(count) + 0.5) / count)) / 2


def write_numpy(folder):
    d, velocity = flow(2)
    u, v = velocity[..., 0], velocity[..., 1]
    x, y = centres(12), centres(16)

    def save(name, **arrays):
        np.savez(made(folder / name) / "run.npz", **arrays)

    def save_frames(name, arrays_at):
        made(folder / name)
        for t in range(FRAMES):
            np.savez(folder / name / f"frame_{t}.npz", **arrays_at(t))

    def last(array):
        return np.moveaxis(array, 0, -1)

    save("2d_time_last", density=last(d), u=last(u), v=last(v), x=x, y=y, t=TIMES)
    save("2d_time_last_rows_first", smoke=d.T, U=u.T, V=v.T, X=x, Y=y, time=TIMES)
    save("2d_time_last_unlabelled", density=last(d), u=last(u), v=last(v))
    save("2d_edges", density=d, velocity=velocity, x=np.arange(13) * CELL, y=np.arange(17) * CELL,
         t=TIMES)
    save("2d_steady_wind", density=d.swapaxes(1, 2), vx=u[0].T, vy=v[0].T)
    save("2d_steady_vectors_time_last", density=last(d), wind=velocity[0], x=x, y=y)
    save("2d_with_records", density=d.swapaxes(1, 2), u=u.swapaxes(1, 2), v=v.swapaxes(1, 2),
         profile_y=-y, wall_time=TIMES ** 2, T=TIMES ** 3)
    save("2d_late_times", density=d, vx1=u, vx2=v, x=x, y=y, t=np.float32(65536.1 + TIMES * 1.01))
    save("square", density=d[..., :12], **dict(zip("XY", np.meshgrid(x, x, indexing="ij"))))
    save("2d_x_and_z", density=d, u=u, w=v, x=x, z=y, t=TIMES)
    save_frames("2d_rows_down", lambda t: dict(
        density=d[t].T[::-1], u=u[t].T, v=v[t].T, x=x, y=y[::-1], t=TIMES[t]))
    save_frames("2d_rows_down_unlabelled", lambda t: dict(
        density=d[t].T[::-1], u=u[t].T, v=v[t].T))
    save_frames("2d_columns_leftward", lambda t: dict(
        density=d[t, ::-1], u=u[t], v=v[t], x=x[::-1], y=y))
    save_frames("2d_meshgrid", lambda t: dict(
        zip("XY", np.meshgrid(x, y, indexing="ij")), density=d[t], u=u[t], v=v[t]))
    save_frames("2d_one_file_of_wind", lambda t: dict(density=d[t].T))
    np.savez(folder / "2d_one_file_of_wind" / "velocity.npz", velocity[0].swapaxes(0, 1))

    solid = np.zeros((16, 12))
    solid[13:15, 9:] = np.nan
    save_frames("solid", lambda t: dict(density=d[t].T + solid, u=u[t].T + solid,
                                        v=np.where(np.isnan(solid), 0, v[t].T)))
    save_frames("nan_for_clear_air", lambda t: dict(density=d[t].T + solid, u=u[t].T, v=v[t].T))
    save_frames("blown_up", lambda t: dict(density=d[t].T + (solid if t == 4 else 0)))
    save_frames("gas", lambda t: dict(rho=1 + d[t].T / 300, u=u[t].T, v=v[t].T))
    save_frames("2d_lattice", lambda t: dict(
        rho=1 + d[t].T / 300, Dye=d[t].T, u=u[t].T, v=v[t].T))
    save_frames("sideways", lambda t: dict(density=np.roll(flow(3)[0][0], t, 1).swapaxes(1, 2)))

    d, velocity = flow(3)
    save("without_wind", density=last(d), x=x, y=y, z=centres(8), t=TIMES)
    save("3d_steady_wind", density=d.transpose(0, 3, 2, 1), vel=velocity[0].swapaxes(0, 2))
    save("3d_time_last", density=last(d), x=x, y=y, z=centres(8), t=TIMES,
         **{f"{name}-Velocity": last(velocity[..., i]) for i, name in enumerate("UVW")})


def write_matlab(folder):
    from scipy.io import savemat

    d, velocity = flow(2)
    u, v = velocity[..., 0], velocity[..., 1]
    for name, options in (("2d_matlab", {}), ("2d_matlab_packed", {"do_compression": True}),
                          ("2d_matlab_4", {"format": "4"})):
        made(folder / name)
        for t in range(FRAMES):
            savemat(folder / name / f"frame_{t}.mat",
                    {"density": d[t].T, "u": u[t].T, "v": v[t].T, "Re": 100.0}, **options)
    savemat(made(folder / "2d_matlab_stack") / "run.mat",
            {"rho": d.T.astype("f4"), "u": u.T, "v": v.T, "title": "a run"})
    d, velocity = flow(3)
    savemat(made(folder / "3d_matlab_ndgrid") / "run.mat", {
        "smoke": np.moveaxis(d, 0, -1), "x": centres(12), "y": centres(16), "z": centres(8),
        "t": TIMES, **{n: np.moveaxis(velocity[..., i], 0, -1) for i, n in enumerate("uvw")}})


def write_netcdf(folder):
    from netCDF4 import Dataset

    d, velocity = flow(3)
    for kind in ("NETCDF4", "NETCDF3_CLASSIC"):
        with Dataset(made(folder / f"3d_{kind}") / "plume.nc", "w", format=kind) as file:
            rows = {"time": TIMES / 3600, "level": centres(16) / 1000, "yc": centres(8),
                    "XC": centres(12)}
            all_units = ("hours since 2000-1-1", "kilometres", "m", "m")
            for (name, values), units in zip(rows.items(), all_units):
                file.createDimension(name, None if name == "time" else len(values))
                file.createVariable(name, "f8", (name,))[:] = values
                file[name].units = units
            packed = file.createVariable("tracer", "i2", tuple(rows))
            packed.scale_factor, packed.add_offset = 1 / 30000, 0.5
            packed[:] = d.transpose(0, 2, 3, 1)
            for name, axis in zip("uwv", range(3)):
                values = velocity[..., axis].transpose(0, 2, 3, 1)
                file.createVariable(name, "f4", tuple(rows))[:] = values
    with Dataset(made(folder / "3d_pressure_levels") / "air.nc", "w") as file:
        rows = {"time": TIMES, "p": 850 + 10 * np.arange(16), "y": centres(8), "x": centres(12)}
        for name, values in rows.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", (name,))[:] = values
        file["p"].setncattr_string("units", "hPa")
        fields = {"smoke": d, "eastward_wind": velocity[..., 0], "northward_wind": velocity[..., 2],
                  "upward_air_velocity": velocity[..., 1]}
        for name, values in fields.items():
            file.createVariable(name, "f4", tuple(rows))[:] = values.transpose(0, 2, 3, 1)[:, ::-1]


def write_scaled(path, arrays, scales, labels):
    """Writes as Dedalus does. A vector has its components second."""
    import h5py

    with h5py.File(path, "w") as file:
        file["scales/iteration"] = np.arange(len(scales[0]))
        file["scales/iteration"].make_scale("iteration")
        for i, values in enumerate(scales):
            file[f"scales/s_{'abc'[i]}"] = values
            file[f"scales/s_{'abc'[i]}"].make_scale("any")
        for name, values in arrays.items():
            file["tasks/" + name] = values
            dims = list(file["tasks/" + name].dims)
            dims[0].attach_scale(file["scales/iteration"])
            for i, dim in enumerate(dims[:1] + dims[-2:]):
                dim.label = labels[i] if labels else ""
                dim.attach_scale(file[f"scales/s_{'abc'[i]}"])


def write_hdf5_kinds(folder):
    import h5py

    d, velocity = flow(2)
    x, y = centres(12), centres(16)
    vectors = np.moveaxis(velocity, -1, 1)
    for name, starts in (("2d_sets", (0, 2, 4)), ("2d_short_first_set", (-1, 1, 3)),
                         ("overlapping_sets", (0, 1))):
        made(folder / name)
        for number, start in enumerate(starts, 1):
            part = slice(max(start, 0), start + 2)
            write_scaled(folder / name / f"snapshots_s{number}.h5",
                         {"buoyancy": d[part], "velocity": vectors[part]},
                         (TIMES[part], x, y), "txz")
    write_scaled(made(folder / "labelled") / "run.h5", {"buoyancy": d}, (TIMES, x, y), "txz")
    across = np.insert(vectors, 1, 9, axis=1)
    write_scaled(made(folder / "2d_slice") / "run.h5", {"buoyancy": d, "velocity": across},
                 (TIMES, x, y), "txz")
    for kind in ("dataset", "attribute"):
        with h5py.File(made(folder / f"2d_time_{kind}") / "run.h5", "w") as file:
            for t, step in enumerate((0, 14, 45, 63, 112)):
                group = file.create_group(f"step_{step}")
                group["density/data"] = d[t].T
                group["velocity/x"], group["velocity/y"] = velocity[t].T
                (group if kind == "dataset" else group.attrs)["time"] = TIMES[t]
    z = chebyshev(24, 16 * CELL)
    wind = np.broadcast_to(vectors[..., :1], (FRAMES, 2, 12, 24))
    for name, labels in (("stretched", "txz"), ("stretched_unlabelled", "")):
        write_scaled(made(folder / name) / "run.h5", {"buoyancy": puff_at(x, z), "velocity": wind},
                     (TIMES, x, z), labels)
    with h5py.File(made(folder / "2d_by_step") / "run.h5", "w") as file:
        for t in range(FRAMES):
            for name, values in (("Smoke", d), ("vx", velocity[..., 0]), ("vy", velocity[..., 1])):
                file[f"fields/{name}/2D/{t}"] = values[t].T
    with h5py.File(made(folder / "2d_lzf") / "run.h5", "w") as file:
        file.create_dataset("density", data=d.round(4), compression="lzf", shuffle=True)
        file.create_dataset("velocity", data=velocity, compression="lzf")
        file["x"], file["y"], file["t"] = x, y, TIMES
        file["itself"] = file["/"]
    with h5py.File(made(folder / "deep") / "run.h5", "w") as file:
        file["g/" * 40 + "density"] = d


def vtk_grid(rows, arrays, on_points=True, is_image=True, time=None, first=(0, 0, 0)):
    """`rows` are the coordinates of the points, and `arrays` are indexed (x, y, z[, c])."""
    from vtkmodules.util.numpy_support import numpy_to_vtk
    from vtkmodules.vtkCommonDataModel import vtkImageData, vtkRectilinearGrid

    def named(name, values):
        array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        return array

    grid = vtkImageData() if is_image else vtkRectilinearGrid()
    grid.SetExtent([i for lo, row in zip(first, rows) for i in (lo, lo + len(row) - 1)])
    if is_image:
        spacing = [row[1] - row[0] if len(row) > 1 else 1 for row in rows]
        grid.SetSpacing(spacing)
        grid.SetOrigin([row[0] - lo * gap for row, lo, gap in zip(rows, first, spacing)])
    else:
        for axis, row in zip("XYZ", rows):
            getattr(grid, f"Set{axis}Coordinates")(named(axis, np.array(row, "f8")))
    for name, values in arrays.items():
        flat = values.swapaxes(0, 2).reshape(-1, *values.shape[3:])
        (grid.GetPointData() if on_points else grid.GetCellData()).AddArray(named(name, flat))
    if "density" in arrays:
        (grid.GetPointData() if on_points else grid.GetCellData()).SetActiveScalars("density")
    if time is not None:
        grid.GetFieldData().AddArray(named("TIME", np.array([time])))
    return grid


def save_vtk(path, grid, is_text=False):
    from vtkmodules.vtkIOLegacy import vtkDataSetWriter
    from vtkmodules.vtkIOXML import vtkXMLDataSetWriter

    writer = vtkDataSetWriter() if path.suffix == ".vtk" else vtkXMLDataSetWriter()
    if path.suffix == ".vtk":
        writer.SetFileType(1 if is_text else 2)
    path.parent.mkdir(exist_ok=True, parents=True)
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    writer.Write()


def write_pieces(folder, t, rows, arrays, on_points, is_image):
    kind, extension = ("ImageData", "vti") if is_image else ("RectilinearGrid", "vtr")
    extra = 1 if on_points else 0
    pieces = ""
    for number, (lo, hi) in enumerate(((0, 7), (7, len(rows[1]) - 1))):
        part = {name: values[:, lo:hi + extra] for name, values in arrays.items()}
        source = f"rank {number}/flow_{t}.{extension}"
        save_vtk(folder / source, vtk_grid((rows[0], rows[1][lo:hi + 1], rows[2]), part, on_points,
                                           is_image, TIMES[t], (0, lo, 0)))
        pieces += f'<Piece Source="{source}"/>'
    whole = " ".join(f"0 {len(row) - 1}" for row in rows)
    (folder / f"flow_{t}.p{extension}").write_text(
        f'<VTKFile type="P{kind}"><P{kind} WholeExtent="{whole}" Origin="{rows[0][0]} {rows[1][0]} '
        f'{rows[2][0]}" Spacing="{CELL} {CELL} {CELL}">{pieces}</P{kind}></VTKFile>')


def write_vtk_kinds(folder):
    d, velocity = flow(3)
    for t in range(FRAMES):
        arrays = {"density": d[t], "velocity": velocity[t].astype("f4")}
        for on_points, where in ((True, "points"), (False, "cells")):
            rows = [centres(n) if on_points else np.arange(n + 1) * CELL for n in d.shape[1:]]
            for is_image, kind in ((True, "image"), (False, "rectilinear")):
                grid = vtk_grid(rows, arrays, on_points, is_image, TIMES[t])
                save_vtk(folder / f"3d_text_{kind}_{where}/f{t}.vtk", grid, is_text=True)
                save_vtk(folder / f"3d_binary_{kind}_{where}/f{t}.vtk", grid)
                write_pieces(folder / f"3d_pieces_{kind}_{where}", t, rows, arrays, on_points,
                             is_image)
            save_vtk(folder / f"3d_vtr_{where}/f{t}.vtr", grid)

    d, velocity = flow(2)
    x, y = centres(12), centres(16)
    for t, step in enumerate((0, 14, 45, 63, 112)):
        def save(name, rows, density, vectors=None, time=TIMES[t], number=t, **more):
            wind = np.broadcast_to(vectors or (0.5, 1.0, 0), density.shape + (3,))
            arrays = more if "U_X" in more else {"density": density, "velocity": wind, **more}
            save_vtk(folder / name / f"f{number}.vti", vtk_grid(rows, arrays, time=time))

        flat = d[t][..., None]
        save("2d_uneven_numbers", (x, y, [0]), flat, number=step)
        save("missing_time", (x, y, [0]), flat, number=step, time=TIMES[t] + (t > 2) * STEP)
        save("2d_falling_spacing", (x, y[::-1], [0]), flat[:, ::-1])
        save("2d_slab", (x, y, centres(2)), flat * (0.5, 1.5))
        save("2d_slab_in_xz", (x, centres(3), y), d[t][:, None].repeat(3, 1), (0.5, 0, 1.0))
        upright = d[t][:, None]
        save("2d_slice_in_xz", (x, [0], y), upright, soot=upright,
             **{"U_" + axis: upright * 0 + speed for axis, speed in zip("XYZ", (0.5, 9, 1))})
        valid = np.ones((12, 16, 1), "i1")
        valid[9:, 13:15] = 0
        save("resampled", (x, y, [0]), flat, vtkValidPointMask=valid)
        tall = centres(8) * 2
        save("tall_cells", (x, tall, [0]), puff_at(x, tall)[t][..., None])
        spread = 1.5 + t
        grid = np.meshgrid(centres(32) / CELL - 15 - t / 8, centres(32) / CELL - 14 - t / 4)
        save("spreading", (centres(32), centres(32), [0]),
             np.exp(-(grid[0] ** 2 + grid[1] ** 2) / spread / 2).T[..., None] / spread,
             (0.25, 0.5, 0))
    for number in range(9):
        (folder / "2d_slab" / f"particles_{number}.vtk").write_text(
            "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 0 float\n")


def write_tiny_vtk(folder):
    arrays = {"density": np.ones((2, 2, 1), "f4"), "v": np.ones((2, 2, 1, 3), "i2")}
    for is_image in (True, False):
        grid = vtk_grid(([0, 1], [0, 2], [0]), arrays, is_image=is_image, time=1.0)
        save_vtk(folder / f"vtk_legacy/text_{is_image}.vtk", grid, is_text=True)
        save_vtk(folder / f"vtk_legacy/binary_{is_image}.vtk", grid)
    save_vtk(folder / "vtk_xml/grid.vtr", grid)


def write_volumes(folder):
    openvdb = import_openvdb()

    def grid(name, values, background=0.0, first=(0, 0, 0), voxel=(0.1,) * 3, **metadata):
        made_grid = openvdb.Vec3SGrid() if values.ndim == 4 else openvdb.FloatGrid(background)
        made_grid.copyFromArray(np.ascontiguousarray(values, "f4"))
        made_grid.name = name
        matrix = np.diag((*voxel, 1.0))
        matrix[3, :3] = np.multiply(first, voxel)
        made_grid.transform = openvdb.createLinearTransform(matrix.tolist())
        for key, value in metadata.items():
            made_grid[key] = value
        return made_grid

    density, velocity = flow(3)
    for t, (d, cells) in enumerate(zip(density, velocity * STEP / CELL)):
        def save(name, *grids):
            (folder / name).mkdir(exist_ok=True)
            openvdb.write(str(folder / name / f"puff_{t}.vdb"), grids=list(grids))

        core = np.where(d > 0.3, d, 0)
        save("3d_clusters", grid("density", d[:, :9]), grid("vel", cells * 2.4),
             grid("density", d[:, 7:], first=(0, 7, 0)))
        save("3d_voxels_per_second", grid("density", d, voxel=(0.05,) * 3),
             grid("vel", cells * 30, voxel=(0.05,) * 3))
        save("kelvin", grid("density", d), grid("temperature", 300 + 1500 * core, 300.0))
        save("faint", grid("density", d / 128), grid("vel", cells * 2.4))
        save("dense", grid("density", d * 256), grid("vel", cells * 2.4))
        save("plain", grid("density", d), grid("vel", cells * 2.4))
        save("campfire", grid("density", density[0] * (1 + t % 2 / 9), embergen_version="1"))
        save("tall_voxels", grid("density", d[:, ::2], voxel=(0.1, 0.2, 0.1)))
        for name, flame, heat in (("fire", 1, 2), ("bright_flames", 8, 2), ("unit_heat", 1, 1)):
            save(name, grid("density", d / 4), grid("flames", flame * core / density[::2].max()),
                 grid("temperature", heat * d / density[::2].max()))
    openvdb.write(str(made(folder / "still") / "cloud.vdb"), grids=[grid("density", density[0])])


ACTIONS = {"numpy": write_numpy, "matlab": write_matlab, "netcdf": write_netcdf,
           "hdf5_kinds": write_hdf5_kinds, "vtk_kinds": write_vtk_kinds, "tiny_vtk": write_tiny_vtk,
           "volumes": write_volumes}
