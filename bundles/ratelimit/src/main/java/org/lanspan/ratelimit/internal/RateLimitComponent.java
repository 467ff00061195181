package org.lanspan.ratelimit.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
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
import org.osgi.service.metatype.annotations.Option;

/** Registers one link's {@link QueryRateLimit} as a service, at the configured rate. */
@Component(
    immediate = true,
    configurationPid = LinkService.FACTORY_PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = RateLimitComponent.Config.class, factory = true)
public final class RateLimitComponent implements RateLimiter, StatusSource {
  private static final int WIFI_RATE = 20;
  private static final int WIRED_RATE = 200;
  private static final int MAX_RATE = 10_000;

  /** The link's options that concern its budget. */
  @ObjectClassDefinition(name = "Lanspan link: query budget")
  @FileSection("link")
  public @interface Config {
    @AttributeDefinition(
        description = "Limits query packets a second: 20 for `wifi`, 200 for `wired`.",
        required = false,
        options = {@Option(value = "wifi"), @Option(value = "wired")})
    String medium() default "wifi";

    @AttributeDefinition(
        description = "Query packets a second, in place of the medium's.",
        required = false,
        min = "1",
        max = "10000")
    @FileOption(unset = "by `medium`")
    int rate();
  }

  private final EventLoop loop;
  private final String name;
  private final QueryRateLimit budget;
  private @Nullable String problem;

  @Activate
  public RateLimitComponent(
      @Reference EventLoop loop, Config config, Map<String, Object> properties) {
    this.loop = loop;
    this.name = LinkService.nameIn(properties);
    this.budget = new QueryRateLimit(loop, WIFI_RATE);
    configure(config);
  }

  @Modified
  void configure(Config config) {
    loop.run(
        () -> {
          try {
            budget.setRate(rateOf(config));
            problem = null;
          } catch (RuntimeException e) {
            budget.setRate(WIFI_RATE);
            problem = "bad medium or rate, so the limit is " + WIFI_RATE + ": " + e.getMessage();
          }
        });
  }

  @Deactivate
  void deactivate() {
    loop.run(budget::close);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addLink(MulticastLink link) {
    if (link.linkName().equals(name)) {
      loop.run(() -> budget.open(link.lastQueryAt()));
    }
  }

  void removeLink(MulticastLink link) {
    // The budget keeps its history, which is what holds the limit across the link's replacement.
  }

  @Override
  public String linkName() {
    return name;
  }

  @Override
  public Cancellable request(Runnable send) {
    return budget.request(send);
  }

  @Override
  public List<StatusItem> status() {
    StatusItem.Builder item = budget.describe(StatusItem.of("link", name));
    return List.of((problem == null ? item : item.problem(problem)).build());
  }

  private static int rateOf(Config config) {
    int rate = config.rate();
    if (rate < 0 || rate > MAX_RATE) {
      throw new IllegalArgumentException("rate " + rate + " is not between 1 and " + MAX_RATE);
    }
    if (rate > 0) {
      return rate;
    }
    return switch (config.medium()) {
      case "wifi" -> WIFI_RATE;
      case "wired" -> WIRED_RATE;
      default -> throw new IllegalArgumentException("medium is neither wifi nor wired");
    };
  }
}
