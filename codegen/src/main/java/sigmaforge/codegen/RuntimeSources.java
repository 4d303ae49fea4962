package sigmaforge.codegen;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sigmaforge.codegen.emit.Text;

/** The sources of the runtime classes that a generated filter needs, so that javac alone can compile it. */
public final class RuntimeSources {
    /** Where the build puts them, beside this class. */
    private static final String FOLDER = "sigmaforge/codegen/runtime-sources";

    /** Matches comments and literals too, so that the words in them are passed over. Group 1 is a dotted name. */
    private static final Pattern TOKEN = Pattern.compile(
            "//[^\\n]*|/\\*.*?\\*/|\"\"\".*?\"\"\"|\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|([\\w$.]+)",
            Pattern.DOTALL);

    private RuntimeSources() {}

    /**
     * The runtime classes that the filter names, those that they name, and so on.
     *
     * @param present the classes that the destination holds already, for other filters. They are included too, so
     *     that they stay of one release with the rest.
     */
    public static List<JavaSource> neededBy(JavaSource filter, Predicate<JavaSource> present) {
        List<JavaSource> runtime = all();
        Set<JavaSource> needed = new HashSet<>(runtime.stream().filter(present).toList());
        Deque<JavaSource> unread = new ArrayDeque<>(needed);
        unread.add(filter);
        while (!unread.isEmpty()) {
            Set<String> names = namesIn(unread.remove());
            for (JavaSource source : runtime) {
                if (names.contains(source.qualifiedName()) && needed.add(source)) {
                    unread.add(source);
                }
            }
        }
        return runtime.stream().filter(needed::contains).toList();
    }

    /** All that may be the qualified name of a class: each prefix of a dotted name, also within the source's package. */
    private static Set<String> namesIn(JavaSource source) {
        Set<String> names = new HashSet<>();
        for (Matcher token = TOKEN.matcher(source.text()); token.find(); ) {
            String name = token.group(1);
            while (name != null && names.add(name)) {
                names.add(source.packageName() + "." + name);
                name = name.substring(0, Math.max(0, name.lastIndexOf('.')));
            }
        }
        return names;
    }

    private static List<JavaSource> all() {
        List<JavaSource> sources = new ArrayList<>();
        try {
            ClassPathEntry.of(RuntimeSources.class).files(FOLDER).forEach((path, bytes) -> {
                String name = path.substring(0, path.lastIndexOf('.')).replace('/', '.');
                int dot = name.lastIndexOf('.');
                String text = Text.ascii(new String(bytes, StandardCharsets.UTF_8));
                sources.add(new JavaSource(name.substring(0, dot), name.substring(dot + 1), text));
            });
        } catch (IOException e) {
            throw new IllegalStateException("the runtime's sources are missing from this build", e);
        }
        return sources;
    }
}
