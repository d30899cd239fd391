/** Whether the data meets `CONFIG_SCHEMA`. The build generates this module from the schema. */
export default function isValidConfig(data: unknown): boolean;
