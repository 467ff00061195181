package org.lanspan.dns.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Services that each claim a code. The first to claim one has it. */
final class Handlers<T> {
  private record Claim<T>(int code, T handler) {}

  private final List<Claim<T>> claims = new ArrayList<>();
  private final ToIntFunction<T> codeOf;

  Handlers(ToIntFunction<T> codeOf) {
    this.codeOf = codeOf;
  }

  void add(T handler) {
    claims.add(new Claim<>(codeOf.applyAsInt(handler), handler));
  }

  void remove(T handler) {
    claims.removeIf(claim -> claim.handler().equals(handler));
  }

  boolean isEmpty() {
    return claims.isEmpty();
  }

  @Nullable T of(int code) {
    for (int i = 0; i < claims.size(); i++) {
      if (claims.get(i).code() == code) {
        return claims.get(i).handler();
      }
    }
    return null;
  }
}
