// GLSL for one kind of element. Vertices fetch their own data from the frame's arrays, so a new frame
// costs only its upload; each pixel evaluates its cell's polynomial.

import { INK, RAMP_SIZE } from "./colours.ts";
import type { Mesh } from "../shared/data.ts";
import { CONTOUR_MARGIN, CONTOUR_WIDTH } from "./contours.ts";
import { EXCESS } from "./field.ts";
import { nodesPerCell } from "./mesh.ts";

/** Arrays lie in textures of this width. */
export const ROW = 2048;

const float = (value: number) => value.toExponential();

const header = (nodes: number) => `#version 300 es
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp usampler2D;
#define NODES ${nodes}
#define GROUPS ${Math.ceil(nodes / 4)}
uniform bool cut, raised, perCell, shell;
`;

/** The Lagrange polynomial of `valueInCell`, written out. */
function polynomial(mesh: Mesh): string {
  const corners = mesh.dimension + 1;
  const terms = Array.from({ length: nodesPerCell(mesh) }, (_, node) => {
    const factors = [...mesh.lattice.subarray(node * corners, (node + 1) * corners)].map((count, i) =>
      count ? ` * l${count}[${i}]` : "",
    );
    return `nodal[${node >> 2}][${node & 3}]${factors.join("")}`;
  });
  const factors = Array.from(
    { length: mesh.degree - 1 },
    (_, i) => `vec4 l${i + 2} = l${i + 1} * (l1 - ${i + 1}.) / ${i + 2}.;`,
  );
  return `float valueAt(vec4 at) { vec4 l1 = ${mesh.degree}. * at; ${factors.join(" ")} return ${terms.join(" + ")}; }`;
}

export function vertexShader(mesh: Mesh): string {
  const fetches = Array.from({ length: 4 * Math.ceil(nodesPerCell(mesh) / 4) }, (_, node) => {
    const value = node < nodesPerCell(mesh) ? `FETCH(heights, NODE(${node})).x` : "0.";
    return `nodal[${node >> 2}][${node & 3}] = ${value};`;
  });
  return `${header(nodesPerCell(mesh))}
#define FETCH(array, i) texelFetch(array, ivec2((i) & ${ROW - 1}, (i) >> ${Math.log2(ROW)}), 0)
#define NODE(i) int(FETCH(cells, cell * NODES + i).x)
uniform usampler2D cells;
uniform sampler2D points, pieces, heights, shades;
uniform int divisions;
uniform vec3 middle, stretch;
uniform mat3 toClip;
out vec4 nodal[GROUPS], weights, placeAndShade;
${polynomial(mesh)}
void main() {
  // Of n × n small triangles, those beyond the diagonal fold back into the gaps between the others.
  int n = divisions, small = gl_VertexID / 3, corner = gl_VertexID % 3, triangle = small / (n * n);
  ivec2 start = ivec2(small % n, small / n % n), step = start + ivec2(corner == 1, corner == 2);
  if (start.x + start.y >= n) step = n - step;
  vec3 share = vec3(n - step.x - step.y, step) / float(n), place = vec3(0);
  int cell = triangle;
  weights = cut ? vec4(0) : vec4(share, 0);
  for (int i = 0; i < 3; i++) {
    if (share[i] == 0.) continue;
    if (cut) {
      vec4 first = FETCH(pieces, 6 * triangle + 2 * i);
      cell = int(first.w);
      place += share[i] * first.xyz;
      weights += share[i] * FETCH(pieces, 6 * triangle + 2 * i + 1);
    } else {
      int node = NODE(i);
      place.xy += share[i] * FETCH(points, node).xy;
    }
  }
  ${fetches.join(" ")}
  place = (place - middle) * stretch;
  if (raised) place.z = valueAt(weights) - .5;
  placeAndShade = vec4(place, perCell ? FETCH(shades, cell).x : 0.);
  gl_Position = vec4(toClip * place, 1);
}`;
}

export function fragmentShader(mesh: Mesh): string {
  return `${header(nodesPerCell(mesh))}
uniform sampler2D ramp;
uniform bool edges, root;
uniform mat3 toEye;
uniform vec3 limit, under, over;
uniform vec2 toShare, marks, contours;
uniform float ratio, logSpan, shellShare;
in vec4 nodal[GROUPS], weights, placeAndShade;
out vec4 pixel;
${polynomial(mesh)}
float shareOf(float value) {
  float share = toShare.x * value + toShare.y;
  return logSpan > 0. ? 1. + log(max(share, 1e-30)) / logSpan : share;
}
void main() {
  vec3 place = placeAndShade.xyz;
  float smoothValue = raised || contours.y > 0. ? valueAt(weights) : 0.;
  vec3 smoothPlace = toEye * vec3(place.xy, raised ? smoothValue : place.z);
  vec3 across = cross(dFdx(smoothPlace), dFdy(smoothPlace));
  vec4 dx = dFdx(weights), dy = dFdy(weights);

  // A pixel's centre may lie outside a cell that covers part of it.
  vec4 inside = max(weights, 0.);
  float value = perCell ? placeAndShade.w : valueAt(inside / dot(inside, vec4(1)));
  float share = shareOf(value), smoothShare = shareOf(smoothValue);
  if (root) share = .5 + .5 * sign(share - .5) * sqrt(abs(2. * share - 1.));
  if (shell) share = shellShare;
  vec3 colour = texture(ramp, vec2((.5 + share * ${RAMP_SIZE - 1}.) / ${RAMP_SIZE}., .5)).rgb;
  float rise = length(vec2(dFdx(smoothShare), dFdy(smoothShare)));
  if (any(greaterThan(abs(place), limit))) discard;
  vec2 excess = marks * smoothstep(${EXCESS.map(float).join()}, vec2(-share, share - 1.));
  colour = mix(mix(colour, under, excess.x), over, excess.y);

  float pale = smoothstep(-.02, .02, ${float(INK.turn)} - dot(colour, vec3(.3, .59, .11)));
  if (contours.y > 0. && !shell) {
    float level = contours.x + contours.y * round((share - contours.x) / contours.y);
    float line = clamp(ratio * ${float(CONTOUR_WIDTH / 2)} - abs(share - level) / max(rise, 1e-12) + .5, 0., 1.);
    if (abs(level - .5) < ${float(0.5 - CONTOUR_MARGIN)} && rise < contours.y) colour = mix(colour, vec3(pale), line);
  }

  if (edges && !shell) {
    vec4 slope = ratio * sqrt(dx * dx + dy * dy);
    vec4 spacing = 1. / max(slope, 1e-18);
    vec4 line = clamp(ratio * (${float(INK.width / 2)} - abs(weights) * spacing) + .5, 0., 1.);
    vec4 ink = mix(vec4(${float(INK.haze)}), ${float(INK.opacity)} * line, smoothstep(${INK.fade.map(float).join()}, spacing));
    // A facet that lies in the cutting plane is no edge.
    ink *= step(1e-17, slope);
    ink *= mix(${float(INK.black)}, 1., pale);
    colour = mix(colour, vec3(pale), max(max(ink.x, ink.y), max(ink.z, ink.w)));
  }

  float opacity = 1.;
  if (raised || shell) {
    vec3 normal = across / max(length(across), 1e-20);
    if (normal.z < 0.) normal = -normal;
    float light = dot(normal, normalize(vec3(-.45, -.6, .66)));
    float gloss = pow(max(dot(normal, normalize(vec3(-.25, -.33, .91))), 0.), 40.);
    colour = min(colour * (.66 + .38 * light) + .1 * gloss, 1.);
    if (shell) opacity = .85 - .5 * normal.z;
  }
  pixel = vec4(colour, 1) * opacity;
}`;
}
