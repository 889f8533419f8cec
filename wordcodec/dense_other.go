
func (c *Code) resolve(row uint8, ranks []uint32) { c.resolvePortable(row, ranks) }
