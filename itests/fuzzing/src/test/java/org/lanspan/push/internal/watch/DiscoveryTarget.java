package org.lanspan.push.internal.watch;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.ScriptedResponses;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.push.internal.watch.io.UdpResolvers;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** Whatever the resolver says, {@code watch} gets servers or a printable error. */
public final class DiscoveryTarget implements FuzzTarget {
  private static final int HEADER_BYTES = 12;

  @Override
  public List<byte[]> seeds() {
    return List.of(
        InputMessage.script(
            ScriptedResponses.A,
            ScriptedResponses.SOA,
            ScriptedResponses.SRV,
            ScriptedResponses.A,
            ScriptedResponses.AAAA),
        InputMessage.script(
            ScriptedResponses.SOA, ScriptedResponses.SRV, ScriptedResponses.answer("0001", "")));
  }

  @Override
  public boolean run(byte[] input) {
    ScriptedResponses responses = new ScriptedResponses(input);
    PushServerDiscovery.Lookup resolver =
        (name, type) -> {
          Message query = new Message(8765);
          query.addRecord(Record.newRecord(name, type, DClass.IN), Section.QUESTION);
          byte[] wire = query.toWire();
          return UdpResolvers.read(query, withQuestion(wire, responses.to(wire)));
        };
    try {
      List<PushServerDiscovery.Target> servers =
          new PushServerDiscovery(resolver, new Random(2782))
              .serversOf(Names.parse("_ipp._tcp.iot.example"));
      assertFalse(servers.isEmpty());
      servers.forEach(server -> SharedInvariants.printable(server.host()));
      return true;
    } catch (IOException refusal) {
      SharedInvariants.printable(refusal.getMessage());
      return false;
    }
  }

  /** Puts the query's question first, or next to nothing would get past that check. */
  private static byte[] withQuestion(byte[] query, byte[] response) {
    if (response.length < HEADER_BYTES) {
      return response;
    }
    ByteBuffer whole = ByteBuffer.allocate(query.length + response.length - HEADER_BYTES);
    whole.put(query).put(response, HEADER_BYTES, response.length - HEADER_BYTES);
    return whole.put(0, response, 0, HEADER_BYTES).put(5, (byte) (response[5] + 1)).array();
  }
}
