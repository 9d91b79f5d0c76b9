/** The C twins, for hosts on XS. Its compiler turns a method of just this form into the C function itself. */
import type { BatchPlanner } from "../../../drivers/shadow/batches.js";
import type { Kernel } from "../kernel.js";

export const nativeKernel = Object.freeze<Kernel>({
  fill(levels, level) {
    return native("xs_glowbus_fill").call(this, levels, level);
  },
  isFilled(levels, level) {
    return native("xs_glowbus_is_filled").call(this, levels, level);
  },
  copy(levels, from) {
    return native("xs_glowbus_copy").call(this, levels, from);
  },
  fillSlots(levels, slots, level) {
    return native("xs_glowbus_fill_slots").call(this, levels, slots, level);
  },
  paint(levels, slots, curve, parameters, shapeIndex, progress, opacity) {
    return native("xs_glowbus_paint").call(
      this,
      levels,
      slots,
      curve,
      parameters,
      shapeIndex,
      progress,
      opacity,
    );
  },
  mix(levels, other, amount) {
    return native("xs_glowbus_mix").call(this, levels, other, amount);
  },
  overlay(levels, onBlack, onWhite, opacity) {
    return native("xs_glowbus_overlay").call(this, levels, onBlack, onWhite, opacity);
  },
  unpackStream(levels, slots, bytes, from, to, table, curve, rgbIsColor) {
    return native("xs_glowbus_unpack_stream").call(
      this,
      levels,
      slots,
      bytes,
      from,
      to,
      table,
      curve,
      rgbIsColor,
    );
  },
  disableMarkedSlots(slots, marks, mark) {
    return native("xs_glowbus_disable_marked_slots").call(this, slots, marks, mark);
  },
  fillWhiteRange(curve, slots, range) {
    return native("xs_glowbus_fill_white_range").call(this, curve, slots, range);
  },
  listRuns(runs, links, balances) {
    return native("xs_glowbus_list_runs").call(this, runs, links, balances);
  },
  mixLight(levels, other, runs, curve, amount, master) {
    return native("xs_glowbus_mix_light").call(this, levels, other, runs, curve, amount, master);
  },
  keepCurrents(levels, copy, slots, runs, curve, slotCount, rgbIsColor) {
    return native("xs_glowbus_keep_currents").call(
      this,
      levels,
      copy,
      slots,
      runs,
      curve,
      slotCount,
      rgbIsColor,
    );
  },
  applyCurve(shares, levels, runs, curve, master, segments, segmentCount) {
    return native("xs_glowbus_apply_curve").call(
      this,
      shares,
      levels,
      runs,
      curve,
      master,
      segments,
      segmentCount,
    );
  },
  writeDutyAndGain(registers, shares, segments, from, to, scale, faintDuty) {
    return native("xs_glowbus_write_duty_and_gain").call(
      this,
      registers,
      shares,
      segments,
      from,
      to,
      scale,
      faintDuty,
    );
  },
  litMask(registers, at, count) {
    return native("xs_glowbus_lit_mask").call(this, registers, at, count);
  },
  addAwaChecksum(state, bytes, from, to) {
    return native("xs_glowbus_add_awa_checksum").call(this, state, bytes, from, to);
  },
  findChannel(slots, channel) {
    return native("xs_glowbus_find_channel").call(this, slots, channel);
  },
  findRepeatedChannel(seen, slots) {
    return native("xs_glowbus_find_repeated_channel").call(this, seen, slots);
  },
  countLeds(slots) {
    return native("xs_glowbus_count_leds").call(this, slots);
  },
  fillRole(levels, slots, role, level) {
    return native("xs_glowbus_fill_role").call(this, levels, slots, role, level);
  },
  groupIntoLeds(slots, wired, wireOrder) {
    return native("xs_glowbus_group_into_leds").call(this, slots, wired, wireOrder);
  },
  linkLeds(links, slots, width) {
    return native("xs_glowbus_link_leds").call(this, links, slots, width);
  },
  sliceLeds(into, slots, from, to) {
    return native("xs_glowbus_slice_leds").call(this, into, slots, from, to);
  },
  startFlashes(flashes, slots, peaks, startMs, riseMs, holdMs, fadeMs, mixesLight) {
    return native("xs_glowbus_start_flashes").call(
      this,
      flashes,
      slots,
      peaks,
      startMs,
      riseMs,
      holdMs,
      fadeMs,
      mixesLight,
    );
  },
  paintLightFlashes(levels, spare, flashes, runs, curve, nowMs, master) {
    return native("xs_glowbus_paint_light_flashes").call(
      this,
      levels,
      spare,
      flashes,
      runs,
      curve,
      nowMs,
      master,
    );
  },
  paintFlashes(levels, flashes, nowMs) {
    return native("xs_glowbus_paint_flashes").call(this, levels, flashes, nowMs);
  },
  listLeds(slots, links, listed, at, from, to) {
    return native("xs_glowbus_list_leds").call(this, slots, links, listed, at, from, to);
  },
  layOutGrid(points, width, height, flags) {
    return native("xs_glowbus_lay_out_grid").call(this, points, width, height, flags);
  },
  layOutRing(points, count) {
    return native("xs_glowbus_lay_out_ring").call(this, points, count);
  },
  selectLeds(chosen, slots, points, axis, least, most) {
    return native("xs_glowbus_select_leds").call(this, chosen, slots, points, axis, least, most);
  },
  copyPoints(points, slots, lightPoints, lightSlots, spare) {
    return native("xs_glowbus_copy_points").call(this, points, slots, lightPoints, lightSlots, spare);
  },
  clearPoints(points) {
    return native("xs_glowbus_clear_points").call(this, points);
  },
  measureAlong(distances, points, direction, atOrigin) {
    return native("xs_glowbus_measure_along").call(this, distances, points, direction, atOrigin);
  },
  rankDistances(steps, distances, sorted, tolerance) {
    return native("xs_glowbus_rank_distances").call(this, steps, distances, sorted, tolerance);
  },
  addCrc32(crc, bytes, from, to) {
    return native("xs_glowbus_add_crc32").call(this, crc, bytes, from, to);
  },
  decodeClipFrame(values, bytes, sectors, count, timeMs) {
    return native("xs_glowbus_decode_clip_frame").call(this, values, bytes, sectors, count, timeMs);
  },
  findCells(cells, points) {
    return native("xs_glowbus_find_cells").call(this, cells, points);
  },
  samplePicture(values, slots, cells, pixels, width, height) {
    return native("xs_glowbus_sample_picture").call(this, values, slots, cells, pixels, width, height);
  },
  dimUnpacked(levels, slots, count, scale) {
    return native("xs_glowbus_dim_unpacked").call(this, levels, slots, count, scale);
  },
});

export const nativePlanner = Object.freeze<BatchPlanner>({
  planBursts(wanted, held, table) {
    return native("xs_glowbus_plan_bursts").call(this, wanted, held, table);
  },
  nextBurst(wanted, held, table, out, from) {
    return native("xs_glowbus_next_burst").call(this, wanted, held, table, out, from);
  },
  planFrames(wanted, held, table) {
    return native("xs_glowbus_plan_frames").call(this, wanted, held, table);
  },
  nextFrame(held, table, out) {
    return native("xs_glowbus_next_frame").call(this, held, table, out);
  },
  packBursts(wanted, held, table, addresses, batch, first) {
    return native("xs_glowbus_pack_bursts").call(this, wanted, held, table, addresses, batch, first);
  },
  packFrames(held, table, batch, frameLength, count) {
    return native("xs_glowbus_pack_frames").call(this, held, table, batch, frameLength, count);
  },
});
