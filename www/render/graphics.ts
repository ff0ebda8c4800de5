// The one WebGL context that all views share: browsers allow only about 16. Views take turns,
// and copy their picture to a canvas of their own, where it outlives a lost context.

import type { Mesh } from "../shared/data.ts";
import { fragmentShader, vertexShader } from "./shaders.ts";

/** Milliseconds before a browser that refused a context is asked again. */
const RETRY = 5000;

export interface Program {
  program: WebGLProgram;
  uniforms: Map<string, { location: WebGLUniformLocation | null; type: number }>;
}

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export class Graphics {
  private readonly programs = new Map<string, Program>();
  readonly mostRows: number;

  constructor(
    readonly canvas: HTMLCanvasElement,
    readonly gl: WebGL2RenderingContext,
  ) {
    this.mostRows = gl.getParameter(gl.MAX_TEXTURE_SIZE) as number;
  }

  /**
   * Waits for the GPU without blocking the page, as reading its results at once would.
   * Takes a guess at the milliseconds that will pass, and returns those that did.
   */
  async finished(expected = 0): Promise<number> {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    const start = performance.now();
    await pause(Math.min(0.6 * expected, 250));
    while (fence && !gl.isContextLost() && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED) {
      await pause(1 + (performance.now() - start) / 5);
    }
    gl.deleteSync(fence);
    return performance.now() - start;
  }

  /** Nothing if the context was lost, or cannot run the shaders. */
  async program(mesh: Mesh): Promise<Program | undefined> {
    const { gl } = this;
    const key = mesh.lattice.join("");
    if (this.programs.has(key)) return this.programs.get(key);
    const parallel = gl.getExtension("KHR_parallel_shader_compile");
    const program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, vertexShader],
      [gl.FRAGMENT_SHADER, fragmentShader],
    ] as const) {
      const shader = gl.createShader(type);
      if (!shader) return undefined;
      gl.shaderSource(shader, source(mesh));
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      gl.deleteShader(shader);
    }
    gl.linkProgram(program);
    await this.finished();
    while (parallel && gl.getProgramParameter(program, parallel.COMPLETION_STATUS_KHR) === false)
      await pause(4);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return undefined;
    const uniforms: Program["uniforms"] = new Map();
    for (let i = 0; i < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); i++) {
      const { name = "", type = 0 } = gl.getActiveUniform(program, i) ?? {};
      uniforms.set(name, { location: gl.getUniformLocation(program, name), type });
    }
    this.programs.set(key, { program, uniforms });
    return { program, uniforms };
  }

  /** Makes room for a picture in the canvas's top left corner. Views of like size share one allocation. */
  reserve(width: number, height: number): void {
    const { canvas, gl } = this;
    const rounded = (size: number) => 64 * Math.ceil(size / 64);
    if (
      canvas.width < width ||
      canvas.height < height ||
      canvas.width * canvas.height > 3 * rounded(width) * rounded(height)
    ) {
      [canvas.width, canvas.height] = [rounded(width), rounded(height)];
    }
    gl.viewport(0, canvas.height - height, width, height);
  }
}

let shared: Graphics | undefined;
let suspendedAt = -Infinity;

/** The shared context, made anew if it was lost; nothing without WebGL 2. */
export function graphics(): Graphics | undefined {
  if (shared && !shared.gl.isContextLost()) return shared;
  shared = undefined;
  if (performance.now() < suspendedAt + RETRY) return undefined;
  const canvas = document.createElement("canvas");
  // On a fine screen, multisampling would take much memory for little gain.
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true, antialias: devicePixelRatio < 2 });
  if (gl) shared = new Graphics(canvas, gl);
  else suspendWebGl();
  return shared;
}

/** Stops using WebGL for `RETRY` milliseconds, after it has failed. */
export function suspendWebGl(): void {
  shared?.gl.getExtension("WEBGL_lose_context")?.loseContext();
  shared = undefined;
  suspendedAt = performance.now();
}

let queue: Promise<unknown> = Promise.resolve();

/** Runs a job when no other view is using the context. */
export function withContextLock<Result>(job: () => Promise<Result>): Promise<Result> {
  const result = queue.then(job);
  queue = result.catch(() => undefined);
  return result;
}
