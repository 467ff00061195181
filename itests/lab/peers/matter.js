// matter.js light|controller --storage-path=FOLDER: a Matter light, or a controller that finds it
// by Multicast DNS, commissions it and toggles it twice.
import { ServerNode } from "@matter/main";
import { OnOffClient } from "@matter/main/behaviors/on-off";
import { OnOffLightDevice } from "@matter/main/devices/on-off-light";

const passcode = 20202021;
const discriminator = 3840;

async function light() {
  const node = await ServerNode.create({ id: "light", commissioning: { passcode, discriminator } });
  const bulb = await node.add(OnOffLightDevice);
  bulb.events.onOff.onOff$Changed.on((on) => console.log(`the light is ${on ? "on" : "off"}`));
  await node.start();
  console.log("the light is ready");
}

async function controller() {
  const node = await ServerNode.create({ id: "controller", commissioning: { enabled: false } });
  await node.start();
  const peer = await node.peers.commission({ passcode, longDiscriminator: discriminator });
  const bulb = peer.parts.get(1).commandsOf(OnOffClient);
  await bulb.toggle();
  await bulb.toggle();
  console.log("toggled twice");
}

await { light, controller }[process.argv[2]]();
