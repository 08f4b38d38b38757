using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace DlSmt.Theory.Collections;

/// <summary>Lets a recursion over terms go as deep as they do, by moving to a new stack when the present one runs out.</summary>
internal static class DeepStack
{
    private const int Bytes = 128 << 20;

    public static bool IsFull => !RuntimeHelpers.TryEnsureSufficientExecutionStack();

    public static TResult Continue<TArgument, TResult>(Func<TArgument, TResult> work, TArgument argument)
    {
        (TResult result, ExceptionDispatchInfo? failure) = (default!, null);
        var thread = new Thread(Work, Bytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;

        void Work()
        {
            try
            {
                result = work(argument);
            }
            catch (Exception fault)
            {
                failure = ExceptionDispatchInfo.Capture(fault);
            }
        }
    }
}
