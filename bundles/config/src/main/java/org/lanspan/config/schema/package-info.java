/** The sections and options that the file may have, as the bundles declare them in Metatype. */
@NullMarked
package org.lanspan.config.schema;

import org.jspecify.annotations.NullMarked;
