package corpus

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/corpus/internal/tagged"
	"github.com/ctsearch/ctsearch/internal/input"
)

// Options adjust a [Walk]. The zero value reads all but hidden files, and detects
// encodings. The functions are optional, and run on Walk's goroutine.
//
// A field with a flag is a reading option, which a store remembers for each path.
type Options struct {
	// Encoding overrides detection, unless it is "" or "auto".
	Encoding string `flag:"encoding,auto" usage:"read files in this ENCODING, such as windows-1252"`
	// Format, unless it is "" or "auto", overrides what a file's name and start
	// suggest. It is one of [Formats]. With "text" every file is read as it is;
	// with the others, archives and binary formats are still recognised.
	Format string `flag:"format,auto" usage:"read files as"`
	// Include, unless empty, keeps only the files that match one of its globs.
	// Exclude drops the files and the folders that match. A glob without "/"
	// matches a name at any depth. One with "/" matches the whole path, or
	// the part below the argument. An archive counts as a folder, and one that
	// matches Include has all its members included.
	Include []string `flag:"include,repeated,chooses" usage:"take only files that match this GLOB; may be repeated"`
	Exclude []string `flag:"exclude,repeated,chooses" usage:"leave out files and folders that match this GLOB; may be repeated"`
	// Hidden also reads the hidden files and folders below a folder or in an archive, such
	// as .env. Follow also takes the symbolic links there that lead outside the paths.
	Hidden bool `flag:"hidden,chooses" usage:"also read hidden files and folders, such as .env"`
	Follow bool `flag:"follow,chooses" usage:"also follow links that lead outside the given paths"`
	// IDField and TextField name the fields of a record. They default to "id"
	// and "text". CSV and TSV files are read as records only if TextField is given.
	IDField   string `flag:"id-field" usage:"the FIELD with a record's id (default: id)"`
	TextField string `flag:"text-field" usage:"the FIELD with a record's text (default: text); CSV and TSV are records only with it"`
	// Fields, unless nil, names the only other fields of a record to keep.
	Fields []string `flag:"fields,empty" usage:"keep only these FIELDS of a record, such as author,year"`
	// Columns names those of a vertical file, with "_" for one to leave out. One must be
	// "word". They default to those that the file declares, or to word, pos and lemma, or as many of those as the file has.
	Columns []string `flag:"columns" usage:"the NAMES of a vertical file's columns, with _ for one to leave out (default: word,pos,lemma)"`
	// Reading chooses among the layers of TEI: "regularised", which is the default, or "original".
	Reading string `flag:"reading" usage:"the READING to take where TEI has two: original or regularised (default: regularised)"`
	// Volumes makes one document of each folder of page files, as a METS file does of those that it lists.
	Volumes bool `flag:"volumes" usage:"make one document of each folder of page files"`
	// NoBoxes leaves the boxes out of [Document.Scan].
	NoBoxes bool `flag:"no-boxes" usage:"do not keep where the words of OCR stand on their pages"`
	// Tokens asks for [Document.Tokens]. They stay in memory until they are taken.
	Tokens bool
	// Stdin is what the path "-" reads. It defaults to os.Stdin.
	Stdin io.Reader

	// Ignore reports whether to stay out of a folder, even one that is named.
	Ignore func(dir string) bool
	// Unchanged is asked once for each regular file, before it is opened, and
	// reports whether to pass over it in silence. Pipes and volumes are always read.
	Unchanged func(Source) bool
	// Skipped is told of each binary, unreadable or malformed file or record,
	// and of each unreadable folder. An error from it stops the walk.
	Skipped func(Skip) error
	// Warned is told of each file that was read, but probably not as it should be.
	Warned func(Warning)
	// Consumed is told of roughly how many more bytes of a regular file were read.
	Consumed func(bytes int64)
	// Filtered is told the path of each archive member that the globs leave out.
	Filtered func(path string)
	// PassedOver is told the path of each file, folder or member that Hidden or Follow would take.
	PassedOver func(path string)
	// Gathered is told the path of each file or member that has gone into a volume.
	Gathered func(path string)
}

// validate reports an unknown encoding or format, or a malformed glob.
func (o Options) validate() error {
	if _, err := charset.Parse(o.Encoding); err != nil {
		return err
	}
	if o.Format != "" && !slices.Contains(Formats(), o.Format) {
		return fmt.Errorf("unknown format %q: use one of %s", o.Format, strings.Join(Formats(), ", "))
	}
	if !slices.Contains([]string{"", "regularised", "regularized", originalReading}, o.Reading) {
		return fmt.Errorf("unknown reading %q: use original or regularised", o.Reading)
	}
	if err := tagged.CheckColumns(o.Columns); err != nil {
		return err
	}
	return o.rules().Validate()
}

func (o Options) rules() input.Rules {
	return input.Rules{Include: o.Include, Exclude: o.Exclude, Hidden: o.Hidden, Follow: o.Follow, Volumes: o.Volumes, Verbatim: input.IsVerbatim(o.Format)}
}
