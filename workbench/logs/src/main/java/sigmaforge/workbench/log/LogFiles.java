package sigmaforge.workbench.log;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.targets.host.files.FileFaults;
import sigmaforge.workbench.log.csv.CsvTable;
import sigmaforge.workbench.log.table.Log;
import sigmaforge.workbench.log.ulog.UlogFile;

/** Opens a log in the format that its first bytes show, whatever its name. A new format gets its branch here. */
final class LogFiles {
    private static final int BUFFER = 1 << 16;

    private LogFiles() {}

    static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    static Log open(Path file, InputStream standardInput, Mapping mapping) {
        String name = isStandardInput(file) ? "standard input" : file.toString();
        try {
            InputStream raw = isStandardInput(file) ? standardInput : bytes(file);
            try {
                return read(name, file, new BufferedInputStream(raw, BUFFER), mapping);
            } catch (IOException | RuntimeException e) {
                raw.close();
                throw e;
            }
        } catch (IOException e) {
            throw FileFaults.cannotRead(name, e);
        }
    }

    /** Unlike the stream of {@link Files}, this one also works on a pipe. */
    static InputStream bytes(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException("it is a folder");
        }
        file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
        return new FileInputStream(file.toFile());
    }

    private static Log read(String name, Path file, BufferedInputStream raw, Mapping mapping) throws IOException {
        boolean zipped = HexFormat.of().formatHex(peek(raw)).startsWith("1f8b");
        BufferedInputStream in = zipped ? new BufferedInputStream(new GZIPInputStream(raw, BUFFER), BUFFER) : raw;
        byte[] start = peek(in);
        if (HexFormat.of().formatHex(start).matches("(504b0304|d0cf11e0).*")) {
            throw new BadInputException(name + " is a workbook or a zip archive; save or unpack it as CSV");
        }
        if (!UlogFile.startsWithMagic(start)) {
            return new Log(name, List.of(CsvTable.open(name, in, mapping.times(), mapping.decimal())), List.of());
        }
        boolean seekable = !zipped && !isStandardInput(file) && Files.isRegularFile(file);
        FileChannel channel = seekable
                ? FileChannel.open(file)
                : FileChannel.open(
                        Files.createTempFile("sigmaforge", ".ulg"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
        try (in) {
            if (!seekable) {
                in.transferTo(Channels.newOutputStream(channel));
            }
            return UlogFile.read(name, channel, mapping.times());
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    private static byte[] peek(BufferedInputStream in) throws IOException {
        in.mark(8);
        byte[] start = in.readNBytes(8);
        in.reset();
        return start;
    }
}
