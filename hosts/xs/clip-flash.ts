import type { ClipFlash } from "../../console/ports.js";

/** The region of a board's flash that holds clips. `clip_flash.h` says what each board's C supplies. */
export class NativeClipFlash implements ClipFlash {
  readonly bytes = new Uint8Array(this.map());

  /** A read-only buffer that is the flash itself, and takes no RAM. */
  map(): ArrayBuffer {
    return native("xs_glowbus_clip_flash_map").call(this);
  }

  erase(offset: number): void {
    native("xs_glowbus_clip_flash_erase").call(this, offset);
  }

  program(offset: number, bytes: Uint8Array): void {
    native("xs_glowbus_clip_flash_program").call(this, offset, bytes);
  }
}

export const openNativeClipFlash = (): ClipFlash => new NativeClipFlash();
