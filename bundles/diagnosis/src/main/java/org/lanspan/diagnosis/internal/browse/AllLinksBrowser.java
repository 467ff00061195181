package org.lanspan.diagnosis.internal.browse;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.mdns.Querier;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.xbill.DNS.Name;

/**
 * Browses all links for services at once, each by a {@link LinkBrowse}, and waits for the results.
 */
@Component(immediate = true, service = AllLinksBrowser.class)
public final class AllLinksBrowser {
  /** Each holds its questions, and works on the loop. */
  private static final int AT_ONCE = 2;

  /** In equal parts for the links. Devices that send additionals need few. */
  private static final int MAX_QUESTIONS = 8192;

  private static final int MIN_QUESTIONS_EACH = 512;

  private final Semaphore turns = new Semaphore(AT_ONCE, true);
  private final EventLoop loop;

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Querier> links = new CopyOnWriteArrayList<>();

  @Activate
  public AllLinksBrowser(@Reference EventLoop loop) {
    this.loop = loop;
  }

  /** One result for each link; empty if the loop stopped meanwhile. */
  public Optional<List<LinkBrowse.Result>> browse(Optional<Name> type) throws InterruptedException {
    turns.acquire();
    try {
      return browseNow(type);
    } finally {
      turns.release();
    }
  }

  private Optional<List<LinkBrowse.Result>> browseNow(Optional<Name> type)
      throws InterruptedException {
    List<Querier> browsed = List.copyOf(links);
    BlockingQueue<LinkBrowse.Result> arriving = new LinkedBlockingQueue<>();
    int questions = Math.max(MIN_QUESTIONS_EACH, MAX_QUESTIONS / Math.max(1, browsed.size()));
    for (Querier link : browsed) {
      loop.run(
          () -> LinkBrowse.start(loop, new CachedServices(link, type), questions, arriving::add));
    }
    List<LinkBrowse.Result> results = new ArrayList<>();
    while (results.size() < browsed.size()) {
      LinkBrowse.Result result = arriving.poll(2 * LinkBrowse.DEADLINE_MILLIS, MILLISECONDS);
      if (result == null) {
        return Optional.empty();
      }
      results.add(result);
    }
    return Optional.of(results);
  }
}
