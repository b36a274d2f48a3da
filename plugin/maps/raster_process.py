"""The script behind `raster.rasterise`. It imports only what it needs, to start quickly."""

import sys

import numpy as np
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  (registers the render windows)
from vtkmodules import vtkRenderingCore as rendering
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkFloatArray, vtkPoints, vtkUnsignedCharArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData


def numbered_actor(points: np.ndarray, triangles: np.ndarray) -> rendering.vtkActor:
    """Each triangle's colour is its number, counted from 1."""
    nodes, cells, surface = vtkPoints(), vtkCellArray(), vtkPolyData()
    nodes.SetData(numpy_to_vtk(points[triangles.ravel()], deep=True))
    cells.SetData(3, numpy_to_vtkIdTypeArray(np.arange(triangles.size, dtype=np.int64), deep=True))
    surface.SetPoints(nodes)
    surface.SetPolys(cells)
    # Colours on the corners: those on cells need a texture, whose size drivers limit.
    numbers = np.arange(1, len(triangles) + 1, dtype="<u4").view(np.uint8).reshape(-1, 4)
    surface.GetPointData().SetScalars(numpy_to_vtk(np.repeat(numbers[:, :3], 3, axis=0), deep=True))
    mapper, actor = rendering.vtkPolyDataMapper(), rendering.vtkActor()
    mapper.SetInputData(surface)
    mapper.SetColorModeToDirectScalars()
    actor.SetMapper(mapper)
    actor.GetProperty().LightingOff()
    return actor


def main(scene_file: str, image_file: str) -> None:
    scene = np.load(scene_file)
    points, (width, height) = scene["points"], scene["size"].tolist()
    front, back = float(points[:, 2].max()) + 1, float(points[:, 2].min()) - 1
    renderer, window = rendering.vtkRenderer(), rendering.vtkRenderWindow()
    renderer.AddActor(numbered_actor(points, scene["triangles"]))
    camera = renderer.GetActiveCamera()
    camera.ParallelProjectionOn()
    camera.SetParallelScale(height / 2)
    camera.SetPosition(width / 2, height / 2, front + 1)
    camera.SetFocalPoint(width / 2, height / 2, back)
    camera.SetClippingRange(1, 1 + front - back)
    window.SetOffScreenRendering(True)
    window.SetMultiSamples(0)
    window.SetSize(width, height)
    window.AddRenderer(renderer)
    window.Render()

    colours, depths = vtkUnsignedCharArray(), vtkFloatArray()
    window.GetPixelData(0, 0, width - 1, height - 1, 0, colours, 0)
    window.GetZbufferData(0, 0, width - 1, height - 1, depths)
    red, green, blue = vtk_to_numpy(colours).astype(np.int32).T
    triangle = (red + (green << 8) + (blue << 16) - 1).reshape(height, width)
    if not 0 <= triangle.max() < len(scene["triangles"]):
        sys.exit("The picture is blank or garbled.")
    depth = front - vtk_to_numpy(depths).reshape(height, width) * (front - back)
    depth[triangle < 0] = -np.inf
    np.savez(image_file, triangle=triangle, depth=depth, window=window.GetClassName())


if __name__ == "__main__":
    main(*sys.argv[1:])
