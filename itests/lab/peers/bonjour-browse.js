// bonjour-browse.js TYPE: one browse by bonjour-service, which asks once and keeps no cache.
// Prints "up NAME HOST PORT TXT-KEYS ADDRESS..." with what the first packet about a service held.
import bonjour from "bonjour-service";

const [type, protocol] = process.argv[2].split(".").map((label) => label.slice(1));
new bonjour.Bonjour().find({ type, protocol }, ({ name, host, port, txt, addresses }) =>
  console.log("up", name, host, `${port}`, Object.keys(txt ?? {}).join(), ...addresses),
);
console.log("running");
