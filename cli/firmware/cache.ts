/** The folder where builds happen and their results are kept. It is safe to delete when no build runs. */
import { lstatSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { homedir, tmpdir, userInfo } from "node:os";
import { join, resolve } from "node:path";
import { lock } from "proper-lockfile";
import { isSafeForMake } from "./sdk.js";

/** A lock that its holder has not touched for this long was left by a process that died. */
const STALE_LOCK_MS = 30_000;
const LOCK_POLL_MS = 200;

/** `GLOWBUS_CACHE`, or else the user's cache folder, or else a temporary one if make cannot spell that. */
export function cacheFolder(): string {
  const setting = process.env.GLOWBUS_CACHE;
  const usual = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "glowbus");
  const folder = resolve(setting || usual);
  if (isSafeForMake(folder)) {
    mkdirSync(folder, { recursive: true });
    return folder;
  }
  const { uid } = userInfo();
  const fallback = join(tmpdir(), `glowbus-${uid}`);
  if (!setting && isSafeForMake(fallback)) {
    mkdirSync(fallback, { recursive: true, mode: 0o700 });
    // Anyone can make a folder of that name, and what is in it gets run.
    if (lstatSync(fallback).uid === uid) return fallback;
  }
  throw new Error(`make cannot build in ${folder}: set GLOWBUS_CACHE to a path with no spaces or symbols`);
}

/** Runs `work` while no other process or call works in `folder`. */
export async function withFolder<T>(folder: string, onWait: () => void, work: () => Promise<T>): Promise<T> {
  mkdirSync(folder, { recursive: true });
  const options = { stale: STALE_LOCK_MS };
  const release = await lock(folder, options).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ELOCKED") throw error;
    onWait();
    const retries = { retries: 20_000, factor: 1, minTimeout: LOCK_POLL_MS };
    return lock(folder, { ...options, retries });
  });
  try {
    return await work();
  } finally {
    await release();
  }
}

/** Deletes all but the `count` entries of `folder` that were used last. */
export function keepNewest(folder: string, count: number): void {
  const entries = readdirSync(folder).map((name) => join(folder, name));
  const usedAt = new Map(entries.map((path) => [path, statSync(path).mtimeMs]));
  entries.sort((a, b) => Number(usedAt.get(b)) - Number(usedAt.get(a)));
  for (const path of entries.slice(count)) rmSync(path, { recursive: true, force: true });
}
