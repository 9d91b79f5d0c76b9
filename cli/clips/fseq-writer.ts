/** Writes an xLights sequence: FSEQ 2.0, uncompressed, which every player reads. */
import { FSEQ_FIELDS, FSEQ_MAGIC, type FseqHeader, V2_HEADER_BYTES } from "./fseq-header.js";

/** The code of the variable header that names the program which made the file. */
const PRODUCER_CODE = "sp";

/** The bytes that go before the frames, which follow as they are. */
export function fseqHeaderBytes(
  { frameBytes, frameCount, stepMs }: Pick<FseqHeader, "frameBytes" | "frameCount" | "stepMs">,
  producer: string,
): Uint8Array {
  const text = Buffer.from(`${PRODUCER_CODE}${producer}\0`);
  const variableBytes = 2 + text.length;
  // xLights starts the frames at a multiple of four.
  const head = Buffer.alloc((V2_HEADER_BYTES + variableBytes + 3) & ~3);
  head.write(FSEQ_MAGIC);
  head.writeUInt16LE(head.length, FSEQ_FIELDS.dataStart);
  head.writeUInt8(2, FSEQ_FIELDS.majorVersion);
  head.writeUInt16LE(V2_HEADER_BYTES, FSEQ_FIELDS.headerSize);
  head.writeUInt32LE(frameBytes, FSEQ_FIELDS.channels);
  head.writeUInt32LE(frameCount, FSEQ_FIELDS.frameCount);
  head.writeUInt8(stepMs, FSEQ_FIELDS.stepMs);
  head.set(text, head.writeUInt16LE(variableBytes, V2_HEADER_BYTES));
  return head;
}
