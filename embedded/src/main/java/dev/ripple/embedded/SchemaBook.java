package dev.ripple.embedded;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/**
 * All that the embedded registry knows, in the form in which it is saved. Nothing is ever removed,
 * since records in topics go on naming their schemas: a deleted version is only marked.
 *
 * @param schemas a schema's id is its position, from 1
 * @param subjects a version's number is its position, from 1
 * @param levels by subject, and under the empty name the default
 */
record SchemaBook(
    int format,
    List<Definition> schemas,
    Map<String, List<Version>> subjects,
    Map<String, Compatibility> levels) {
  static final int FORMAT = 1;
  static final String ALL_SUBJECTS = "";

  record Reference(String name, String subject, int version) {}

  record Definition(String schema, List<Reference> references) {
    /**
     * Made from the content, so that it need not be stored. Records name it: it must not change.
     */
    UUID guid() {
      StringBuilder content = new StringBuilder(schema);
      references.forEach(
          used -> content.append('\n').append(used.subject).append('\n').append(used.version));
      return UUID.nameUUIDFromBytes(content.toString().getBytes(StandardCharsets.UTF_8));
    }
  }

  record Version(int version, int id, boolean deleted) {}

  static SchemaBook empty() {
    return new SchemaBook(FORMAT, new ArrayList<>(), new TreeMap<>(), new TreeMap<>());
  }

  Definition schema(int id) {
    if (id < 1 || id > schemas.size()) {
      throw new RegistryError(RegistryError.NO_SCHEMA, "Schema " + id + " not found");
    }
    return schemas.get(id - 1);
  }

  int idOf(String guid) {
    return IntStream.rangeClosed(1, schemas.size())
        .filter(id -> schema(id).guid().toString().equalsIgnoreCase(guid))
        .findFirst()
        .orElseThrow(
            () -> new RegistryError(RegistryError.NO_SCHEMA, "Schema " + guid + " not found"));
  }

  List<String> liveSubjects() {
    return subjects.keySet().stream().filter(subject -> !live(subject).isEmpty()).sorted().toList();
  }

  /** A subject's versions, oldest first; at least one. */
  List<Version> versions(String subject, boolean withDeleted) {
    List<Version> versions =
        withDeleted ? subjects.getOrDefault(subject, List.of()) : live(subject);
    if (versions.isEmpty()) {
      throw new RegistryError(RegistryError.NO_SUBJECT, "Subject '" + subject + "' not found.");
    }
    return versions;
  }

  /** The version that a number, {@code latest} or -1 names. */
  Version version(String subject, String name, boolean withDeleted) {
    boolean latest = name.equals("latest") || name.equals("-1");
    if (!latest && !name.matches("[1-9]\\d{0,8}")) {
      throw new RegistryError(
          RegistryError.INVALID_VERSION,
          "The version must be a positive number or 'latest', not " + name);
    }
    return versions(subject, withDeleted).stream()
        .filter(version -> latest || version.version == Integer.parseInt(name))
        .reduce((earlier, later) -> later)
        .orElseThrow(
            () -> new RegistryError(RegistryError.NO_VERSION, "Version " + name + " not found."));
  }

  Version lookUp(String subject, Definition given) {
    return find(versions(subject, /* withDeleted= */ false), canonical(given))
        .orElseThrow(() -> new RegistryError(RegistryError.NO_SCHEMA, "Schema not found"));
  }

  /** The schema's version under the subject, which is added if it is new and compatible. */
  Version register(String subject, Definition given) {
    Definition definition = canonical(given);
    Optional<Version> known = find(live(subject), definition);
    if (known.isPresent()) {
      return known.get();
    }
    List<String> conflicts = conflicts(subject, definition, live(subject));
    if (!conflicts.isEmpty()) {
      throw new RegistryError(
          RegistryError.INCOMPATIBLE,
          "The schema is incompatible with an earlier one of " + subject + ": " + conflicts);
    }
    if (!schemas.contains(definition)) {
      schemas.add(definition);
    }
    List<Version> versions = subjects.computeIfAbsent(subject, unused -> new ArrayList<>());
    Version added = new Version(versions.size() + 1, schemas.indexOf(definition) + 1, false);
    versions.add(added);
    return added;
  }

  /** Marks the versions deleted, and returns their numbers. */
  List<Integer> delete(String subject, List<Version> doomed) {
    List<Integer> numbers = doomed.stream().map(Version::version).toList();
    versions(subject, /* withDeleted= */ true)
        .replaceAll(
            old -> numbers.contains(old.version) ? new Version(old.version, old.id, true) : old);
    return numbers;
  }

  Compatibility level(String subject) {
    return levels.getOrDefault(subject, levels.getOrDefault(ALL_SUBJECTS, Compatibility.BACKWARD));
  }

  List<String> conflicts(String subject, Definition candidate, List<Version> earlier) {
    return level(subject)
        .conflicts(parse(candidate), earlier.stream().map(old -> parse(schema(old.id))).toList());
  }

  List<Version> live(String subject) {
    return subjects.getOrDefault(subject, List.of()).stream()
        .filter(version -> !version.deleted)
        .toList();
  }

  private Optional<Version> find(List<Version> versions, Definition definition) {
    return versions.stream().filter(version -> schema(version.id).equals(definition)).findFirst();
  }

  /** Spacing and the order of a schema's keys make no new version. */
  private Definition canonical(Definition given) {
    Schema parsed = parse(given);
    // Printed, a schema would spell out those that it refers to.
    return given.references.isEmpty() ? new Definition(parsed.toString(), List.of()) : given;
  }

  private Schema parse(Definition definition) {
    try {
      return parse(definition, new Schema.Parser().setValidateDefaults(false), new HashSet<>());
    } catch (RuntimeException e) {
      throw new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
    }
  }

  private Schema parse(Definition definition, Schema.Parser parser, Set<Integer> parsedIds) {
    for (Reference used : definition.references) {
      int id = version(used.subject, String.valueOf(used.version), /* withDeleted= */ true).id;
      if (parsedIds.add(id)) {
        parse(schema(id), parser, parsedIds);
      }
    }
    return parser.parse(definition.schema);
  }
}
