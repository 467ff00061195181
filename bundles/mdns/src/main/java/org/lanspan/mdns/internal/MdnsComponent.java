package org.lanspan.mdns.internal;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.service.CurrentService;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/**
 * Runs one link's {@link MdnsEngine}, sizes its cache, and offers its querier, responder and
 * lender.
 */
@Component(
    immediate = true,
    configurationPid = LinkService.FACTORY_PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>='org.lanspan.api.mdns.Querier'")
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>='org.lanspan.api.mdns.Responder'")
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>='org.lanspan.api.mdns.Lender'")
@Designate(ocd = MdnsComponent.Config.class, factory = true)
public final class MdnsComponent implements StatusSource {
  private static final int MIN_CACHE_KB = 64;
  private static final int MAX_CACHE_KB = 65536;

  /** This bundle's part of a link's configuration. */
  @ObjectClassDefinition(name = "Lanspan link: Multicast DNS")
  @FileSection("link")
  public @interface Config {
    @AttributeDefinition(
        description =
            "The most memory for the link's cache. By default the links share a third of the heap"
                + " equally. Raise `-Xmx` in `JAVA_OPTS` along with it.",
        required = false,
        min = "" + MIN_CACHE_KB,
        max = "" + MAX_CACHE_KB)
    @FileOption(unset = "2048, or less with many links")
    int cache__kb();
  }

  private final EventLoop loop;
  private final String linkName;
  private final MdnsEngine engine;
  private final CurrentService<MulticastLink> link;
  private final CurrentService<RateLimiter> limiter;
  private @Nullable String configurationProblem;
  private int configuredCacheKb;
  private int allLinks;
  private List<ServiceRegistration<?>> services = List.of();

  @Activate
  public MdnsComponent(
      @Reference EventLoop loop,
      @Reference MemoryBudget memory,
      Config config,
      Map<String, Object> properties) {
    this.loop = loop;
    this.linkName = LinkService.nameIn(properties);
    this.engine = new MdnsEngine(linkName, loop, memory, new SplittableRandom());
    this.link = new CurrentService<>(engine::setLink);
    this.limiter = new CurrentService<>(engine::setLimiter);
    configure(config);
  }

  /** Follows the first binds, so that no user meets an engine that lacks its link. */
  @Activate
  void activate(BundleContext context) {
    services =
        List.of(
            context.registerService(Querier.class, engine.querier(), null),
            context.registerService(Responder.class, engine.responder(), null),
            context.registerService(Lender.class, engine.lender(), null));
  }

  @Modified
  void configure(Config config) {
    int cacheKb = cacheKb(config);
    loop.run(
        () -> {
          if (cacheKb != 0 && (cacheKb < MIN_CACHE_KB || cacheKb > MAX_CACHE_KB)) {
            configurationProblem =
                "cache_kb is ignored: it must be a number from %d to %d"
                    .formatted(MIN_CACHE_KB, MAX_CACHE_KB);
          } else {
            configurationProblem = null;
            configuredCacheKb = cacheKb;
          }
          sizeCache(0);
        });
  }

  private void sizeCache(int moreLinks) {
    allLinks += moreLinks;
    int shareKb = cacheShareKb(Runtime.getRuntime().maxMemory(), allLinks);
    engine.setCacheKb(configuredCacheKb == 0 ? shareKb : configuredCacheKb);
  }

  /** The caches of all links together take a third of the heap at most. */
  static int cacheShareKb(long heapBytes, int links) {
    long share = heapBytes / 3 / 1024 / Math.max(1, links);
    return (int) Math.max(MIN_CACHE_KB, Math.min(share, MdnsEngine.DEFAULT_CACHE_KB));
  }

  private static int cacheKb(Config config) {
    try {
      return config.cache__kb();
    } catch (RuntimeException notANumber) {
      return -1;
    }
  }

  @Deactivate
  void deactivate() {
    services.forEach(ServiceRegistration::unregister);
    loop.run(
        () -> {
          link.close();
          limiter.close();
          engine.close();
        });
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addLink(MulticastLink added) {
    loop.execute(() -> sizeCache(1));
    if (added.linkName().equals(linkName)) {
      loop.run(() -> link.add(added));
    }
  }

  void removeLink(MulticastLink removed) {
    loop.execute(() -> sizeCache(-1));
    if (removed.linkName().equals(linkName)) {
      loop.run(() -> link.remove(removed));
    }
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addLimiter(RateLimiter added) {
    if (added.linkName().equals(linkName)) {
      loop.run(() -> limiter.add(added));
    }
  }

  void removeLimiter(RateLimiter removed) {
    if (removed.linkName().equals(linkName)) {
      loop.run(() -> limiter.remove(removed));
    }
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item = engine.status();
    if (configurationProblem != null) {
      item.problem(configurationProblem);
    }
    return List.of(item.build());
  }
}
