// Stops with one message on a Node whose module hooks cannot run tsx, which would otherwise crash obscurely.
const [major, minor] = process.versions.node.split(".").map(Number);

if (major < 20 || (major === 20 && minor < 8)) {
  console.error(
    `error: Glowbus needs Node 20.8 or later, and this is ${process.versions.node}: see https://nodejs.org`,
  );
  process.exit(1);
}
