<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>lanspan</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>itests</artifactId>
  <packaging>pom</packaging>

  <modules>
    <module>testkit</module>
    <module>greeter</module>
    <module>architecture</module>
    <module>baseline</module>
    <module>container</module>
    <module>lab</module>
    <module>manual</module>
    <module>fuzzing</module>
  </modules>
</project>
