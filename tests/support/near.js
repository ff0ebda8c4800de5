import assert from "node:assert/strict";

export function assertNear(found, wanted, tolerance = 1e-7) {
  assert.ok(Math.abs(found - wanted) <= tolerance, `${found} is not within ${tolerance} of ${wanted}`);
}
