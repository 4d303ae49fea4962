package sigmaforge.targets.host.compile;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import sigmaforge.codegen.ClassPathEntry;
import sigmaforge.codegen.JavaSource;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.modeldsl.diagnostics.Location;
import sigmaforge.runtime.Estimator;

/** The classes of one call of javac, in a class loader of their own. They see the runtime and nothing else of ours. */
public final class Compilation {
    private final SortedMap<String, byte[]> classes;
    private final ClassLoader loader;

    private Compilation(SortedMap<String, byte[]> classes) {
        this.classes = Collections.unmodifiableSortedMap(classes);
        this.loader = new ClassLoader(Estimator.class.getClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                byte[] bytes = classes.get(name);
                return bytes == null ? super.findClass(name) : defineClass(name, bytes, 0, bytes.length);
            }
        };
    }

    /** Compiles for Java 17. Starting javac is most of the cost, so give it all sources at once. */
    public static Compilation of(List<JavaSource> sources) {
        return of(sources, Estimator.class);
    }

    /** The same for offline code, which may also use the module that holds {@code visible}. */
    public static Compilation of(List<JavaSource> sources, Class<?> visible) {
        JavaCompiler javac =
                ModuleLayer.boot().findModule("jdk.compiler").isEmpty() ? null : ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            throw new BadInputException("the Java at " + System.getProperty("java.home") + " has no compiler. Install a"
                    + " JDK, 17 or later (Eclipse Temurin, or Debian's default-jdk-headless), and set JAVA_HOME to it");
        }
        DiagnosticCollector<JavaFileObject> faults = new DiagnosticCollector<>();
        try (ClassCollector outputs = new ClassCollector(
                javac.getStandardFileManager(faults, Locale.ROOT, StandardCharsets.UTF_8), visible)) {
            // On 17 itself, --release would only cost the time to open its table of older signatures.
            List<String> options = Runtime.version().feature() == 17
                    ? List.of("-proc:none", "-implicit:none")
                    : List.of("-proc:none", "-implicit:none", "--release", "17");
            List<SourceFile> texts = sources.stream().map(SourceFile::new).toList();
            if (!javac.getTask(null, outputs, faults, options, null, texts).call()) {
                throw new IllegalStateException("generated source does not compile: " + faults.getDiagnostics());
            }
            return new Compilation(outputs.classes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The class files of one source and of the classes nested in it, by binary name. */
    SortedMap<String, byte[]> classes(JavaSource source) {
        SortedMap<String, byte[]> own = new TreeMap<>();
        classes.forEach((name, bytes) -> {
            if (name.equals(source.qualifiedName()) || name.startsWith(source.qualifiedName() + "$")) {
                own.put(name, bytes.clone());
            }
        });
        return own;
    }

    /** A new object of the source's class, from its constructor without arguments. */
    public <T> T newInstance(JavaSource source, Class<T> type) {
        try {
            return loader.loadClass(source.qualifiedName())
                    .asSubclass(type)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot construct " + source.qualifiedName(), e);
        }
    }

    /** A new object of a generated function, from an array of arguments to one of results. */
    @SuppressWarnings("unchecked")
    public BiConsumer<double[], double[]> newFunction(JavaSource source) {
        return newInstance(source, BiConsumer.class);
    }

    private static URI address(String path) {
        try {
            return new URI("memory", null, "/" + path, null);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(path, e);
        }
    }

    private static final class SourceFile extends SimpleJavaFileObject {
        private final String text;

        SourceFile(JavaSource source) {
            super(address(source.path()), Kind.SOURCE);
            this.text = source.text();
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
        }
    }

    private static final class ClassCollector extends ForwardingJavaFileManager<StandardJavaFileManager> {
        private final SortedMap<String, byte[]> classes = new TreeMap<>();

        ClassCollector(StandardJavaFileManager files, Class<?> visible) throws IOException {
            super(files);
            List<Path> modules = Stream.of(Estimator.class, visible)
                    .map(type -> ClassPathEntry.of(type).path())
                    .toList();
            files.setLocationFromPaths(StandardLocation.CLASS_PATH, modules);
            files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
        }

        @Override
        public JavaFileObject getJavaFileForOutput(
                Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
            return new SimpleJavaFileObject(address(name + kind.extension), kind) {
                @Override
                public OutputStream openOutputStream() {
                    return new ByteArrayOutputStream() {
                        @Override
                        public void close() {
                            classes.put(name, toByteArray());
                        }
                    };
                }
            };
        }
    }
}
