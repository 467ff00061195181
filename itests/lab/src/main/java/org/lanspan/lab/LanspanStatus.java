package org.lanspan.lab;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;

/** The output of {@code lanspan status --json}. Asking for what is not there fails. */
public record LanspanStatus(String json) {
  public List<Item> all(String kind) {
    return JsonParser.parseString(json).getAsJsonObject().getAsJsonArray("items").asList().stream()
        .map(element -> new Item(element.getAsJsonObject()))
        .filter(item -> item.json().get("kind").getAsString().equals(kind))
        .toList();
  }

  public Item item(String kind, String name) {
    return all(kind).stream()
        .filter(item -> item.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + kind + " " + name + " in " + json));
  }

  public Item link(String name) {
    return item("link", name);
  }

  /** The state of one thing. */
  public record Item(JsonObject json) {
    public String name() {
      return json.get("name").getAsString();
    }

    public String fact(String key) {
      return field("facts", key).getAsString();
    }

    public long counter(String key) {
      return field("counters", key).getAsLong();
    }

    public long gauge(String key) {
      return field("gauges", key).getAsLong();
    }

    public List<String> problems() {
      return json.getAsJsonArray("problems").asList().stream()
          .map(JsonElement::getAsString)
          .toList();
    }

    private JsonElement field(String group, String key) {
      JsonElement value = json.getAsJsonObject(group).get(key);
      if (value == null) {
        throw new AssertionError("no " + key + " among the " + group + " of " + json);
      }
      return value;
    }
  }
}
