package org.lanspan.api.options;

import aQute.bnd.annotation.xml.XMLAttribute;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Makes the attributes of a Metatype {@code ObjectClassDefinition} options of a section of the
 * configuration file. The section is delivered under the definition's PID; with a factory PID there
 * may be many, each with a name. Descriptions are Markdown, for the manual.
 *
 * <p>Several bundles may declare options of one section. The one named like the PID describes it.
 */
@Target(ElementType.TYPE)
@XMLAttribute(namespace = FileSection.NAMESPACE, prefix = "file", mapping = "value=section")
public @interface FileSection {
  /** Of the attributes that bnd adds to the Metatype XML. */
  String NAMESPACE = "urn:lanspan:options:1";

  /** The word after {@code config}. */
  String value();
}
