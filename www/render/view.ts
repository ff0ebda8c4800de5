// What a field view shows and from where. Plain data: it survives JSON, and views may share it.

export const fieldNames = ["solution", "dual", "indicators", "size", "error"] as const;
export type FieldName = (typeof fieldNames)[number];

/** A place as fractions of the domain's bounding box, so that it means the same in any units. */
export type Place = [number, number, number];

export interface Camera {
  /** The middle of the picture. */
  centre: Place;
  /** 1 shows the whole domain. */
  zoom: number;
  /** Turn about the vertical axis, in degrees. For surfaces and 3D. */
  azimuth: number;
  /** Height of the eye above the horizon, in degrees. For surfaces and 3D. */
  elevation: number;
}

/** The ends of the solution's colour bar; null leaves one to the data. */
export interface ColourScale {
  low: number | null;
  high: number | null;
  log: boolean;
}

export const automaticColours: ColourScale = { low: null, high: null, log: false };

export interface View {
  field: FieldName;
  /** What is shown as the solution: a species, or a computed flow's `speed` or `pressure`. Absent for the first. */
  species?: string;
  /** In 2D: a flat map, or a lit surface. */
  style: "flat" | "surface";
  mesh: boolean;
  /** Flow lines, boundary conditions and the goal. */
  annotations: boolean;
  /** Mark where the solution leaves the range that the data implies. */
  overshoots: boolean;
  camera: Camera;
  /** In 2D and 3D: the ends of the line whose profile is plotted. */
  cut: [Place, Place] | null;
  /** In 3D: the cutting plane, across an axis, at a fraction of the domain. */
  plane: { axis: 0 | 1 | 2; position: number };
  /** In 3D: the isosurface's level, as a fraction of the colour bar. */
  isosurface: number | null;
  /** In 2D and 3D. Absent while all of it is automatic. */
  colours?: ColourScale;
  /** The spacing of the solution's contour lines. Absent for none. */
  contours?: number | "auto";
}

export const MAX_ZOOM = 1e9;

export const defaultCamera: Camera = { centre: [0.5, 0.5, 0.5], zoom: 1, azimuth: -30, elevation: 30 };

export const defaultView: View = {
  field: "solution",
  style: "flat",
  mesh: true,
  annotations: true,
  overshoots: true,
  camera: defaultCamera,
  cut: null,
  plane: { axis: 2, position: 0.5 },
  isosurface: 0.5,
};

/** A name that is none of the fields' is taken for that of a species. */
export function viewOfField(name: string): Pick<View, "field" | "species"> {
  const field = fieldNames.find((known) => known === name);
  return { field: field ?? "solution", species: field ? undefined : name };
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

function record(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

function number(value: unknown, fallback: number, low: number, high: number): number {
  return typeof value === "number" && Number.isFinite(value) ? clamp(value, low, high) : fallback;
}

function place(value: unknown): Place {
  const fraction = (axis: number) => number(record(value)[axis], 0.5, 0, 1);
  return [fraction(0), fraction(1), fraction(2)];
}

export function readColours(value: unknown): ColourScale | undefined {
  const given = record(value);
  const [low, high] = [given.low, given.high].map((end) => (Number.isFinite(end) ? Number(end) : null));
  const log = given.log === true;
  return log || low !== null || high !== null ? { low, high, log } : undefined;
}

export function readContours(value: unknown): View["contours"] {
  if (value === undefined || value === null) return undefined;
  return typeof value === "number" && value > 0 && value < Infinity ? value : "auto";
}

/** A valid view from anything, such as a part of a view or a damaged link. The default fills the gaps. */
export function readView(value: unknown): View {
  const given = record(value);
  const [camera, plane] = [record(given.camera), record(given.plane)];
  const [colours, contours] = [readColours(given.colours), readContours(given.contours)];
  return {
    field: fieldNames.find((name) => name === given.field) ?? defaultView.field,
    style: given.style === "surface" ? "surface" : "flat",
    mesh: given.mesh !== false,
    annotations: given.annotations !== false,
    overshoots: given.overshoots !== false,
    camera: {
      centre: place(camera.centre),
      zoom: number(camera.zoom, 1, 1, MAX_ZOOM),
      azimuth: number(camera.azimuth, defaultCamera.azimuth, -180, 180),
      elevation: number(camera.elevation, defaultCamera.elevation, -90, 90),
    },
    cut: Array.isArray(given.cut) ? [place(given.cut[0]), place(given.cut[1])] : null,
    plane: {
      axis: plane.axis === 0 || plane.axis === 1 ? plane.axis : 2,
      position: number(plane.position, 0.5, 0, 1),
    },
    isosurface: given.isosurface === null ? null : number(given.isosurface, 0.5, 0, 1),
    ...(colours && { colours }),
    ...(contours && { contours }),
    ...(typeof given.species === "string" && { species: given.species }),
  };
}
