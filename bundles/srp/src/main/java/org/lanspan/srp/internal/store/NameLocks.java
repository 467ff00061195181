package org.lanspan.srp.internal.store;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.xbill.DNS.Name;

/**
 * Locks DNS names, so that registry changes to the same names run one after another, each from its
 * planning until it is stored. Others overlap, so that one slow review holds up nobody else.
 */
final class NameLocks {
  private record Waiter(Supplier<Set<Name>> names, Consumer<Runnable> task) {}

  private final Set<Name> locked = new HashSet<>();
  private final List<Waiter> waiting = new ArrayList<>();
  private boolean granting;

  /**
   * Runs the task, perhaps inside this call, and gives it the means to unlock.
   *
   * @param names asked again after each wait, since holders may have changed
   */
  void acquire(Supplier<Set<Name>> names, Consumer<Runnable> task) {
    waiting.add(new Waiter(names, task));
    grant();
  }

  /** Drops the tasks that are waiting. */
  void clear() {
    waiting.clear();
  }

  private void grant() {
    if (granting) {
      return;
    }
    granting = true;
    try {
      boolean granted;
      do {
        granted = grantNext();
      } while (granted);
    } finally {
      granting = false;
    }
  }

  private boolean grantNext() {
    Set<Name> awaited = new HashSet<>();
    for (int i = 0; i < waiting.size(); i++) {
      Set<Name> names = waiting.get(i).names().get();
      if (names.stream().noneMatch(name -> locked.contains(name) || awaited.contains(name))) {
        locked.addAll(names);
        waiting.remove(i).task().accept(() -> release(names));
        return true;
      }
      awaited.addAll(names);
    }
    return false;
  }

  private void release(Set<Name> names) {
    names.forEach(locked::remove);
    grant();
  }
}
