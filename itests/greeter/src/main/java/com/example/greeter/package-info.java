@NullMarked
package com.example.greeter;

import org.jspecify.annotations.NullMarked;
