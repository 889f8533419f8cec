package coder

import "github.com/ctsearch/ctsearch/internal/coder/arith"

// arithStatic codes bytes with a built-in table, so it stores none.
type arithStatic struct{ coder arith.Kind }

func (c arithStatic) encode(text []byte) ([]byte, error) {
	return encodeBytes(newEncoder(c.coder), arith.NewStatic(romanceCounts[:]), text), nil
}

func (c arithStatic) decode(coded []byte, size int) []byte {
	return decodeBytes(newDecoder(c.coder, coded), arith.NewStatic(romanceCounts[:]), newText(coded, size), size)
}

// romanceCounts says how often each byte comes in 65,536 bytes of UTF-8 text. The
// bytes were counted in the Spanish, Portuguese, French, Italian and Romanian
// novels of the European Literary Text Collection (ELTeC), 213 MB without markup.
// The five languages' shares were averaged, rounded and raised to at least 1.
var romanceCounts = [256]uint32{
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 319, 1, 1, 1, 1, 1, // 00
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, // 10
	10478, 99, 14, 1, 1, 1, 1, 224, 3, 3, 1, 1, 934, 321, 699, 1, // 20
	3, 5, 2, 1, 1, 1, 1, 1, 2, 1, 55, 83, 1, 1, 1, 71, // 30
	1, 96, 30, 88, 72, 91, 26, 25, 15, 55, 26, 1, 61, 77, 49, 36, // 40
	67, 20, 28, 70, 36, 15, 38, 1, 4, 10, 3, 1, 1, 1, 1, 1, // 50
	1, 5406, 531, 1896, 2022, 6189, 462, 574, 487, 3745, 146, 4, 2455, 1559, 3100, 3720, // 60
	1278, 410, 3242, 3231, 2621, 2417, 784, 1, 75, 135, 244, 1, 1, 1, 1, 1, // 70
	125, 2, 1, 403, 1, 1, 1, 1, 2, 4, 1, 1, 1, 1, 3, 1, // 80
	7, 1, 1, 14, 84, 8, 1, 1, 4, 105, 1, 62, 1, 5, 10, 46, // 90
	119, 110, 78, 105, 1, 1, 7, 55, 54, 252, 34, 22, 12, 162, 150, 1, // a0
	1, 26, 29, 83, 13, 7, 1, 1, 1, 18, 16, 24, 1, 1, 1, 13, // b0
	1, 1, 114, 1168, 462, 110, 1, 8, 168, 1, 1, 1, 1, 1, 1, 1, // c0
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, // d0
	1, 1, 123, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, // e0
	1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, // f0
}
