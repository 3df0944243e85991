/** Each input's type, with `?` after an optional one. */
const inputTypes = ({ properties = {}, required = [] }) =>
	Object.fromEntries(
		Object.entries(properties).map(([name, { type }]) => [
			name,
			`${type}${required.includes(name) ? '' : '?'}`,
		]),
	);

module.exports = { inputTypes };
