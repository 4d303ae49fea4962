package sigmaforge.targets.image.platform;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import sigmaforge.modeldsl.diagnostics.BadInputException;

/** qemu-user, and the system libraries with which it runs another CPU's image. */
public record Emulator(Target target, Path qemu, Path sysroot) {
    /** Prefers the libraries that came with the modules of this Java version, and then the newest. */
    public static Emulator find(Target target, int java, TargetStore store) {
        String name = "qemu-" + target.qemuName;
        Path qemu = ExternalPrograms.find(name + "-static")
                .or(() -> ExternalPrograms.find(name))
                .orElseThrow(() -> new BadInputException("running " + target + " here needs " + name
                        + "; install Debian's qemu-user-static, or use --connect with a board"));
        Path sysroot = store.added(target).stream()
                .filter(modules -> modules.sysroot().isPresent())
                .max(Comparator.comparing(modules -> modules.java() == java ? Integer.MAX_VALUE : modules.java()))
                .flatMap(TargetStore.Modules::sysroot)
                .or(() -> Optional.ofNullable(System.getenv("QEMU_LD_PREFIX")).map(Path::of))
                .or(() -> Optional.of(Path.of("/usr", target.triplet)).filter(Files::isDirectory))
                .orElseThrow(() -> new BadInputException("emulating " + target + " needs its system libraries; set"
                        + " QEMU_LD_PREFIX to a copy of the board's root folder, or run: " + target.addCommand()));
        return new Emulator(target, qemu, sysroot);
    }

    /** The variables that make {@code bin/filter} run under it. */
    public Map<String, String> environment() {
        Map<String, String> variables = new HashMap<>();
        variables.put("FILTER_EMULATOR", qemu.toString());
        variables.put("QEMU_LD_PREFIX", sysroot.toString());
        if (target == Target.LINUX_AARCH64) {
            // The default CPU has pointer authentication, which makes emulation several times slower.
            variables.put("QEMU_CPU", "cortex-a53");
        }
        return variables;
    }
}
