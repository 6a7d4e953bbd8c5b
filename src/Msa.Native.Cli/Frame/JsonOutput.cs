using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Msa.Native.Cli;

/// <summary>Builds and prints JSON without the serializer, whose reflection would double a short run's time.</summary>
internal static class JsonOutput
{
    public static JsonArray Array(IEnumerable<double> values) => Array(values, value => value);

    public static JsonArray Array(IEnumerable<int> values) => Array(values, value => value);

    public static JsonArray Array(IEnumerable<long> values) => Array(values, value => value);

    public static JsonArray Array(IEnumerable<string> values) => Array(values, value => value);

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert)
    {
        var array = new JsonArray();
        foreach (T item in items)
        {
            array.Add(convert(item));
        }

        return array;
    }

    /// <summary>The object on one line. JSON has no NaN or infinity, so those become null.</summary>
    public static string Format(JsonObject result)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            Write(writer, result);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void Write(Utf8JsonWriter writer, JsonNode? node)
    {
        switch (node)
        {
            case JsonObject members:
                writer.WriteStartObject();
                foreach ((string name, JsonNode? member) in members)
                {
                    writer.WritePropertyName(name);
                    Write(writer, member);
                }

                writer.WriteEndObject();
                break;
            case JsonArray items:
                writer.WriteStartArray();
                foreach (JsonNode? item in items)
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
            case null:
            case JsonValue value when value.TryGetValue(out double number) && !double.IsFinite(number):
                writer.WriteNullValue();
                break;
            default:
                node.WriteTo(writer);
                break;
        }
    }
}
