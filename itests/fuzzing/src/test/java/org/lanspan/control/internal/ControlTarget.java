package org.lanspan.control.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.fuzz.FuzzTarget;

/** Both ends: a request is refused or survives writing, and a reply gives no more than it holds. */
public final class ControlTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() throws IOException {
    ByteArrayOutputStream replied = new ByteArrayOutputStream();
    Reply reply = new Reply(new DataOutputStream(replied));
    reply.print("é");
    reply.error("no");
    reply.exit(1);
    Request request = new Request("why", List.of("é", ""), Map.of("client", List.of("::1")));
    return List.of(written(request), replied.toByteArray());
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    Optional<Request> request = request(input);
    if (request.isPresent()) {
      assertEquals(request, request(written(request.get())));
    }
    List<String> lines = new ArrayList<>();
    try {
      Reply.read(stream(input), lines::add, lines::add);
    } catch (IOException refusal) {
      // The client reports that the instance hung up.
    }
    assertTrue(lines.stream().mapToInt(line -> 5 + line.length()).sum() <= input.length);
    return request.isPresent();
  }

  private static Optional<Request> request(byte[] input) {
    try {
      return Optional.of(Request.read(stream(input)));
    } catch (IOException refusal) {
      return Optional.empty();
    }
  }

  private static byte[] written(Request request) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    request.write(new DataOutputStream(out));
    return out.toByteArray();
  }

  private static DataInputStream stream(byte[] input) {
    return new DataInputStream(new ByteArrayInputStream(input));
  }
}
