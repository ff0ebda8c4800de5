// Moves of the camera. Each returns a new camera.

import type { Position } from "../shared/coordinates.ts";
import { toPlace, triple, type Point } from "./mesh.ts";
import { intoWindow, pointUnder } from "./pick.ts";
import type { Picture } from "./picture.ts";
import { middleOf, onPlane } from "./projection.ts";
import { clamp, MAX_ZOOM, type Camera, type Place } from "./view.ts";

const DEGREES_PER_PIXEL = 0.45;

/** A zoom this close to a side of the domain, as a share of the window, closes in on that side. */
const SNAP = 0.015;

function centred(picture: Picture, place: Place): Camera {
  const { camera } = picture.view;
  const movable = (axis: number) => axis < picture.mesh.dimension && axis !== picture.plane.axis;
  return {
    ...camera,
    centre: triple((axis) => (movable(axis) ? clamp(place[axis], 0, 1) : camera.centre[axis])),
  };
}

/** Keeps the point at `position` where it is; without one, closes in on the camera's centre. */
export function zoomed(picture: Picture, factor: number, position?: Position): Camera {
  const { projection, domain, plane, view } = picture;
  const zoom = clamp(view.camera.zoom * factor, 1, MAX_ZOOM);
  const seen = position && (pointUnder(picture, position) ?? onPlane(projection, position, plane));
  if (!seen) return { ...view.camera, zoom };
  const [fixed, middle] = [intoWindow(picture, seen), middleOf(projection.window)].map((point) =>
    toPlace(domain, point),
  );
  const centre = triple((axis) => {
    const side = Math.round(fixed[axis]);
    if (
      zoom > view.camera.zoom &&
      Math.abs(fixed[axis] - side) * domain.size[axis] < SNAP * projection.window.size[axis]
    )
      return side;
    return fixed[axis] + ((middle[axis] - fixed[axis]) * view.camera.zoom) / zoom;
  });
  return { ...centred(picture, centre), zoom };
}

/** The step in the floor or the cutting plane that looks like a step on screen. */
export function stepFor({ projection, plane }: Picture, [dx, dy]: Position): Point {
  const [x, y] = projection.centre;
  const [from, to] = [onPlane(projection, [x, y], plane), onPlane(projection, [x + dx, y + dy], plane)];
  return triple((axis) => (from && to ? to[axis] - from[axis] : 0));
}

/** Drags the domain. */
export function panned(picture: Picture, shift: Position): Camera {
  const [step, middle] = [stepFor(picture, shift), middleOf(picture.projection.window)];
  return centred(
    picture,
    toPlace(
      picture.domain,
      triple((axis) => middle[axis] - step[axis]),
    ),
  );
}

/** Moves the centre, which the window follows as far as it can: this is the keyboard's pointer. */
export function steered(picture: Picture, shift: Position): Camera {
  const step = stepFor(picture, shift);
  return centred(
    picture,
    triple((axis) => picture.view.camera.centre[axis] + step[axis] / picture.domain.size[axis]),
  );
}

export function turned(camera: Camera, [dx, dy]: Position): Camera {
  const azimuth = camera.azimuth - dx * DEGREES_PER_PIXEL;
  const elevation = clamp(camera.elevation + dy * DEGREES_PER_PIXEL, -90, 90);
  return { ...camera, azimuth: azimuth - 360 * Math.round(azimuth / 360), elevation };
}
