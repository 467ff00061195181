package org.lanspan.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.lanspan.config.schema.ConfigSchema;
import org.lanspan.config.schema.OptionDeclaration;
import org.lanspan.fuzz.FuzzTarget;

/** A bundle's Metatype document, however broken, takes no option from another bundle. */
public final class MetatypeTarget implements FuzzTarget {
  private static final String DOCUMENT =
      """
      <MetaData xmlns:f='urn:lanspan:options:1'><OCD id='o' f:section='%s'>
      <AD id='a' type='Integer' min='1' max='9' default='2'/>
      <AD id='b' cardinality='9' f:kind='PREFIX' f:requiredUnless='a'/>
      <AD id='c'><Option value='x'/></AD>
      </OCD><Designate pid='p'><Object ocdref='o'/></Designate></MetaData>
      """;

  @Override
  public List<byte[]> seeds() {
    return List.of(document("s"), document("t"));
  }

  @Override
  public boolean run(byte[] input) {
    ConfigSchema schema = new ConfigSchema();
    schema.add("p", List.of(document("s")));
    List<OptionDeclaration> before = optionsOfP(schema);
    schema.add("q", List.of(input));
    assertEquals(before, optionsOfP(schema));
    return schema.sections().size() > 1;
  }

  private static byte[] document(String section) {
    return DOCUMENT.formatted(section).getBytes(UTF_8);
  }

  private static List<OptionDeclaration> optionsOfP(ConfigSchema schema) {
    return schema.sections().stream()
        .flatMap(section -> section.options().stream())
        .filter(option -> option.bundle().equals("p"))
        .toList();
  }
}
