package org.lanspan.dns.internal.request;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the service that handles a DNS opcode or an EDNS option code. The first to claim one has
 * it.
 */
public final class HandlersByCode<T> {
  private record Claim<T>(int code, T handler) {}

  private final List<Claim<T>> claims = new ArrayList<>();
  private final ToIntFunction<T> codeOf;

  public HandlersByCode(ToIntFunction<T> codeOf) {
    this.codeOf = codeOf;
  }

  public void add(T handler) {
    claims.add(new Claim<>(codeOf.applyAsInt(handler), handler));
  }

  public void remove(T handler) {
    claims.removeIf(claim -> claim.handler().equals(handler));
  }

  boolean isEmpty() {
    return claims.isEmpty();
  }

  public @Nullable T of(int code) {
    for (int i = 0; i < claims.size(); i++) {
      if (claims.get(i).code() == code) {
        return claims.get(i).handler();
      }
    }
    return null;
  }
}
